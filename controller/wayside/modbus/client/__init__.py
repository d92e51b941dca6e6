"""The Modbus client side of the scan process. `wire.Field` is the way in.

A station takes one device through its rounds, a link carries the requests of the stations that share it,
and a port is the socket or serial line beneath. It may import `iomap`, and decides nothing about health.
"""
