"""Ladder text to a checked Program. It imports `logic`, `files` and `discovery`.

`library` reads the files, `declarations` gives names their slots, and `lowering` gives rungs their steps.
An expression goes through `tokens`, `parser` and `type_checker`.
"""
