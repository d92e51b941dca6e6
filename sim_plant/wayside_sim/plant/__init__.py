"""The railway itself: track, trains and equipment, and the Modbus devices that they are wired to.

It knows physics and never the logic: it may import wayside's files, iomap and Modbus server, and no more.
"""
