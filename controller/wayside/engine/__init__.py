"""Runs a Program, as Python or as machine code: inputs and a time go in, and values come out.

It has no clock, and no I/O but the cache of machine code. Imports `logic`, `files` and `discovery`.
"""
