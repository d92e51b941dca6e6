"""What is wrong with one element. The solver adds which element that is."""

from wayside.files.diagnostics import Code
from wayside.iec import codes


class Broken(Exception):
    """Its own editor would refuse it too."""

    code: Code = codes.BROKEN


class Unsupported(Broken):
    """It is sound, and a ladder has nothing like it."""

    code = codes.NOT_IMPORTED
