"""What is wrong with one element. The solver adds which element that is."""

from wayside.files.diagnostics import Code
from wayside.iec import codes


class InvalidElement(Exception):
    """An element that its own editor would refuse too."""

    code: Code = codes.BROKEN


class Unsupported(InvalidElement):
    """A valid element that has no counterpart in a ladder."""

    code = codes.NOT_IMPORTED
