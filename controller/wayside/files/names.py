"""Signal names. `A.B.OUT` is the signal OUT of the block B within the block A. `SYS.` marks a status."""


def name_parts(name: str) -> list[str]:
    """The blocks from the outermost inward, then the signal's own name."""
    return name.split(".")


def block_of(name: str) -> str:
    """The full name of the block that holds it, or "" if the ladder itself does."""
    return name.rpartition(".")[0]


def own_name(name: str) -> str:
    """The name without its blocks."""
    return name.rpartition(".")[2]


def is_status(name: str) -> bool:
    """Whether it is a SYS name, in any letter case. The signal need not exist."""
    return name[:4].upper() == "SYS."


def split_names(*lists: str) -> list[str]:
    """The names in comma-separated lists. One that was left out comes back empty."""
    return [name.strip() for each in lists for name in each.split(",")]


def name_list(names: list[str], most: int = 8) -> str:
    """For a message, which must stay short however many there are."""
    more = len(names) - most
    return ", ".join(names[:most]) + (f" and {more} more" if more > 0 else "")
