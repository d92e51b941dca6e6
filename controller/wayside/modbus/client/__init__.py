"""The Modbus client in the scan process. `connection.ModbusConnection` is the way in.

A poller takes one device through its rounds, a link carries the requests of the pollers that share it, and a
port is the socket or serial line beneath. Nothing here decides whether a device is healthy for the logic.
"""
