"""The refusal of something that was asked of the controller."""


class Declined(Exception):
    """The controller will not do what was asked. The text says why, and whether anything has changed."""
