"""The native engine: a Program's steps as machine code, through llvmlite. Imports `engine`.

Only `machine` imports llvmlite, and `choice` imports that only when this engine is asked for.
"""
