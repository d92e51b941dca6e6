"""A Modbus server, for SCADA and for the simulated plant."""
