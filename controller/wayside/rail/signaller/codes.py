"""Diagnostics of the layout that a map names."""

from wayside.files.diagnostics import Code

UNUSABLE_LAYOUT = Code(
    "R070",
    "The layout that a map names cannot be read.",
    "The logic runs without it, but with an alarm and no signaller's panel. Mend the path or the layout.",
    "warning",
)
LAYOUT_MISFIT = Code(
    "R071",
    "The layout that a map names does not fit the ladder.",
    "The signaller's panel shows that part as unknown. Name the layout for which the ladder was written.",
    "warning",
)
