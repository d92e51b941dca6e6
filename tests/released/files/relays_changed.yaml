format: 1
like: relays.yaml
parameters: {HOLD: 3s}
