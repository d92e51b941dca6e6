"""Diagnostics of telegram files."""

from wayside.files.diagnostics import Code

TELEGRAM_FIELD = Code(
    "M020",
    "A telegram's field is out of range, or contradicts another.",
    "Give a value that the field can hold.",
)
TELEGRAM_LENGTH = Code(
    "M021",
    "A telegram does not fit its user bits.",
    "Leave something out, or write 'length: long'.",
)
