"""The native engine: a Program's steps as machine code, through llvmlite. Imports `engine`.

Only `cache` does I/O. Only `machine` imports llvmlite, and `choice` loads that only when it is asked for.
"""
