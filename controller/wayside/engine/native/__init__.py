"""The native engine: a Program's steps as machine code, through llvmlite. Imports `engine`.

Only `cache` does I/O. Only `jit` imports llvmlite, and it is loaded only when this engine is asked for.
"""
