"""The one error of a backup or a restore."""


class RecoveryError(Exception):
    """It is refused, and has changed nothing. The text is one line that says why."""
