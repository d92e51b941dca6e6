"""Diagnostics of layouts."""

from wayside.files.diagnostics import Code

NO_TRACK = Code("P001", "A place names no track of the layout.", "Write the track first: main 120m.")
OFF_TRACK = Code("P002", "A place lies beyond the ends of its track.", "Move it, or lengthen the track.")
NAME_TAKEN = Code("P003", "Two things in the plant have one name.", "Rename one of them.")
NO_EQUIPMENT = Code(
    "P004", "A name is not that of equipment of the right kind.", "Name something under 'equipment'."
)
DRIVEN_TWICE = Code("P005", "Two things drive one signal.", "Give each its own input.")
UNWIRED = Code(
    "P006",
    "Equipment uses a signal that the I/O map does not wire to a device.",
    "Equipment drives the map's inputs and obeys its outputs. Add the point, or correct the name.",
)
MISWIRED = Code(
    "P008",
    "Equipment and its point in the I/O map disagree on what passes between them.",
    "A meter drives a burst of as many int16 samples as its loop takes, and a balise obeys telegrams.",
)
UNDRIVEN = Code(
    "P007",
    "Nothing in the layout drives an input of the I/O map.",
    "It will read 0. Add the equipment that drives it.",
    "warning",
)
NO_RELAY_DRIVER = Code(
    "P009",
    "Equipment obeys a dynamic output with no relay driver between them.",
    "It will follow every change of level. Add a relay_driver, and let the equipment obey that.",
    "warning",
)
NO_JUNCTION = Code(
    "P020",
    "A switch does not stand where two tracks divide, or another stands there.",
    "Both tracks must have an end at its node. In format 1 both must start there, or both end there.",
)
BAD_NODE = Code(
    "P022",
    "The tracks at a node cannot join as they are written.",
    "Two ends are plain line, three need a switch, and four need the two switches of a slip.",
)
HEAD_TO_HEAD = Code(
    "P023",
    "Two tracks of a format 1 layout both start at a node, or both end there, so they do not join.",
    "To join them, write 'format: 2' or draw one the other way. To part them, give each its own node.",
    "warning",
)
BAD_PLACING = Code(
    "P024",
    "A buffer is not at the end of the line, or a diamond is not two stretches that cross.",
    "A buffer's node has one track. A diamond covers one stretch of each line.",
)
NO_WAY = Code("P021", "A signal's node does not tell which way it faces.", "Name an end of its track.")
NEEDS_FORMAT_2 = Code(
    "P025", "A layout of format 1 has something that only format 2 has.", "Start the file with 'format: 2'."
)
UNUSED_WIRE = Code(
    "P026",
    "Equipment names a terminal or a setting that it does not have.",
    "Remove the key, or add the one that gives the equipment that part.",
)
UNCLEAR_LOOP = Code(
    "P027",
    "A line of a format 1 layout leads back to a junction with no switch. It is played as an oval.",
    "Add the switch. Until then, a scenario that sends a train into the loop from outside is refused.",
    "warning",
)
QUIRK = Code(
    "P030",
    "A device's quirks contradict each other, or do not fit the I/O map.",
    "Correct the quirk. It names a Modbus device of the map, and addresses of that device.",
)
BAD_HINT = Code(
    "P031",
    "A hint under 'diagram' names something that the layout does not have, or that cannot be drawn so.",
    "'left' takes nodes at which the line ends, 'rows' takes tracks, and 'labels' takes equipment.",
)
