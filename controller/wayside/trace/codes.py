"""Diagnostics of stimulus files."""

from wayside.files.diagnostics import Code

COLUMN = Code(
    "T001",
    "A stimulus lacks an input's column, or seems to misspell it.",
    "Give it 'time' and a column for each input without a default.",
)
CELL = Code(
    "T002",
    "A cell does not fit its input.",
    "Write a bool as 0 or 1 and a duration in seconds. A '?' after a value marks it as not valid.",
)
TIME = Code(
    "T003", "A row's time is not a number of seconds, or runs backwards.", "Put the rows in order of time."
)
IGNORED = Code(
    "T101",
    "A column of a stimulus is no input, and is ignored.",
    "Remove it, or correct its name.",
    "warning",
)
