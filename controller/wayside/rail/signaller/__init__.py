"""The signaller's panel: a service that shows the logic on its layout, and writes the requests of SCADA.

It reads relays and words what it finds. The logic alone decides what is set, thrown or cleared.
"""
