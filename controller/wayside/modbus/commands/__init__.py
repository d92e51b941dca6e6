"""The commands that show Modbus points. Each imports what does the work only when it runs."""
