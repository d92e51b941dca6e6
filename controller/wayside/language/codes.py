"""Diagnostics of ladder files."""

from wayside.files.diagnostics import Code

EXPRESSION = Code("L001", "An expression cannot be read.", "Check its brackets and operators.")
NAME = Code("L002", "A name is not allowed.", "Use letters, digits and underscores, and no keyword.")
DECLARED_TWICE = Code(
    "L003", "A name is declared twice, in any letter case.", "Each signal has one rung: join or rename them."
)
UNKNOWN_NAME = Code("L004", "A name is not declared.", "Declare it as an input, a parameter or a rung.")
AMBIGUOUS = Code(
    "L005",
    "A word could be a name or a literal.",
    "Spell the name as it is declared, or rewrite the literal.",
)
TYPE = Code("L006", "A value has the wrong type.", "Give it a value of the type that it takes.")
FUNCTION = Code("L007", "A function is unknown or wrongly called.", "See the functions in the ladder manual.")
NOT_CONSTANT = Code(
    "L008", "A setting depends on a signal, or cannot be worked out.", "Use constants and parameters only."
)
BLOCK_TYPE = Code(
    "L009",
    "A block's type is unknown, or a ladder uses itself.",
    "Name a built-in block, a ladder file's path, or a shipped circuit as wayside:NAME.",
)
PORT = Code(
    "L010", "A block's input is unknown or not bound.", "Bind each of the block's inputs under 'with'."
)
INNER_SIGNAL = Code(
    "L011",
    "Logic reads a signal that a block keeps to itself.",
    "Add it to the outputs of the block's ladder.",
)
PARAMETER = Code(
    "L012", "A parameter is unknown, or its value does not fit it.", "Give a value like the declared one."
)
RANGE = Code("L013", "A parameter is outside its min and max.", "Choose a value within them.")
REQUIRED = Code("L014", "The parameters fail a condition under 'requires'.", "Change the parameters.")
GLUED_COMMENT = Code(
    "L015",
    "A comment starts with a signal's name, so it may be meant as part of the expression.",
    "Write 'or' for a parallel contact, or put a space after '#' for a comment.",
)
NOT_SETTLED = Code(
    "L016",
    "A block's ladder must be settled, and the ladder that uses it is solved once.",
    "Add 'solve: settled' to the ladder that uses it.",
)
SETPOINT = Code(
    "L030",
    "A setpoint's default, limits or unit are missing or do not fit, or it stands where a constant must.",
    "Give a number a default, a min and a max. A map may only narrow the ladder's limits.",
)
LONE_LATCH = Code(
    "L031",
    "A claims file ties a latched alarm that no rung reads to SYS.ACKNOWLEDGE, or to another latched alarm.",
    "Move the claim into the ladder. The alarm then drops only with SYS.ACKNOWLEDGE.",
)
UNUSED = Code(
    "L101", "Nothing reads a signal or parameter.", "Use it, list it under outputs, or remove it.", "warning"
)
DIVISOR = Code(
    "L102",
    "A divisor may be zero, which would fault the controller.",
    "Test it first with select(), 'and' or 'when', or give the register an on_error value.",
    "warning",
)
INPUTS_ONLY = Code(
    "L103",
    "An invariant speaks only of inputs, which the logic cannot control.",
    "What the world may really do belongs under alarms.",
    "warning",
)
ADVISED = Code("L104", "The parameters fail advice under 'requires'.", "Check the parameters.", "warning")
NUMBER_NAME = Code(
    "L105", "A name of digits alone hides that number in its file.", "Add a letter to the name.", "warning"
)
SETTLED_HERE = Code(
    "L106",
    "A block's ladder does not say how it is solved, and settling it changes what it does.",
    "Add 'solve: settled' to its file, or 'solve: once' to keep its single pass.",
    "warning",
)
RACE = Code(
    "L107",
    "What a settled ladder does depends on the order of its rungs, as a race of real relays would.",
    "Make the stick wait for the relays that race, or check that either winner is safe.",
    "warning",
)
BUZZES = Code(
    "L108",
    "A settled ladder may never settle, which would fault the controller.",
    "Break the loop with a slow relay or previous(), unless the inputs can never do this.",
    "warning",
)
ASSUMES_LOGIC = Code(
    "L109",
    "An assumption reads no input, so it hides what the logic does from a proof.",
    "Assume what the field does. What the logic does belongs under invariants.",
    "warning",
)
