"""The simulated railway: track, trains and equipment, and the Modbus devices that they are wired to.

It knows physics and never the logic. It may import wayside's file readers, plug-in discovery, I/O maps and
Modbus server, and no more.
"""
