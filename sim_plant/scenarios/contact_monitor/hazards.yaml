format: 1
# No case of these sweeps is dangerous. docs/contact-monitor.md lists the double faults that still can be.
hazards: []
