"""A Modbus server, for SCADA and the simulated plant. It imports only `modbus.framing` and `.addresses`."""
