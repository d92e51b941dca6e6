"""Diagnostics of scenarios."""

from wayside.files.diagnostics import Code

UNKNOWN_NAME = Code(
    "S001", "A name is not that of a signal, a device or a part of the plant.", "Correct the name."
)
CONDITION = Code(
    "S002",
    "A condition is not true or false, or mixes types.",
    "Compare numbers with numbers and durations with durations, and join the results with and, or, not.",
)
NOT_SETTABLE = Code(
    "S003",
    "A step writes a signal that it cannot.",
    "'set' and 'follow' take a device's input that no equipment drives; 'request', a writable SCADA point.",
)
STEP = Code("S004", "A step's keys do not fit together.", "Correct the step.")
UNKNOWN_FAULT = Code("S005", "That part has no such fault.", "Name one of its faults.")
UNKNOWN_MEASURE = Code("S006", "No judge takes that measure.", "Name one of the judges' measures.")
NOTHING_EXPECTED = Code(
    "S007",
    "A scenario could never fail, or a folder holds none.",
    "Add an 'expect' step, or a layout for the judges to watch.",
)
RANGE = Code(
    "S008",
    "A range or a choice is empty, reversed or malformed.",
    "Write the lower end first, each with its unit: 40km/h..120km/h.",
)
NOT_SWEPT = Code(
    "S009",
    "A scenario cannot be swept.",
    "A sweep takes an ordinary story on a layout: one that has no fault, and that passes.",
)
HAZARD = Code(
    "S010",
    "An entry of hazards.yaml is malformed, or names what the site does not have.",
    "Name faults as the sweep lists them, the worst result allowed, and why no logic could do better.",
)
CONTROLLERS = Code(
    "S011",
    "A scenario's controllers are not told apart, or one of their names is taken.",
    "Give each a name of its own, and write west.NAME for what more than one of them has.",
)
NO_FAR_END = Code(
    "S012",
    "A device that should lead to another controller is not joined to one, so the plant stands in for it.",
    "If that controller is in the scenario, make each end's 'partner_name' the other's 'own_name'.",
    "warning",
)
ROWS = Code(
    "S030",
    "A scenario's 'each' gives no rows or the same row twice, or the command plays only one scenario.",
    "Name a table whose rows differ, and run the file with `wayside test`.",
)
TIMETABLE = Code(
    "S031",
    "A timetable's times or repeats do not fit together, or it names a way that no train can take.",
    "Correct the entry.",
)
