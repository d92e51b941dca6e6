"""One module a command, named as the command is, with a function `command`.

A module imports what does the work inside that function, so that `wayside --help` answers at once.
"""
