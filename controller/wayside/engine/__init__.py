"""Runs a Program: inputs and a time go in, values come out. No I/O and no clock. Imports `language`."""
