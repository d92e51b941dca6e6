"""What a ladder means: the Program, its expressions, steps and checksum. It imports `files` and `discovery`.

`expressions` is the tree and `operator_table` defines each operator. `build` makes typed expressions and
folds constants, `simplify` shortens conditions, and `printer` writes them as ladder text.
"""
