"""Diagnostics of I/O maps (M) and device profiles (D)."""

from wayside.files.diagnostics import Code

ADDRESS = Code(
    "M001",
    "A point has no address, more than one, or one that cannot be used that way.",
    "Give exactly one of coil, discrete_input, input_register, holding_register and ref.",
)
MISPLACED_KEY = Code("M002", "A key does not apply to this kind of point or device.", "Remove it.")
WORD_ORDER = Code(
    "M003",
    "A word order is given for a point of one register.",
    "Remove 'words', or say with 'as' that the value takes more than one register.",
)
UNKNOWN_DEVICE = Code("M004", "A device is named that the map does not have.", "Add it under 'devices'.")
OVERLAP = Code("M005", "Two points take the same address.", "Give each its own address or bit.")
LINK = Code(
    "M006",
    "A device's link is missing, or disagrees with another device on the same link.",
    "Give either 'host' or 'serial', and the same line settings to all units on one link.",
)
TIMING = Code("M007", "Two times in the map cannot both be kept.", "Change one of them.")
OPEN_WRITES = Code(
    "M008",
    "SCADA listens beyond loopback with writable points, and no list says who may write.",
    "List the masters' networks under 'write_from', such as [192.168.1.0/24].",
)
UNKNOWN_SIGNAL = Code(
    "M009", "The map names a signal that the ladder does not have in that role.", "Correct the name."
)
UNBOUND_INPUT = Code(
    "M010",
    "A ladder input has no source.",
    "Give it a point under 'inputs', a writable SCADA point, or a default in the ladder.",
)
TWO_SOURCES = Code("M011", "A ladder input has more than one source.", "Keep one of them.")
TYPE = Code(
    "M012",
    "A signal's type does not fit its point.",
    "A bool takes a coil, a discrete input or a 'bit' of a register; a number takes whole registers.",
)
NOT_WRITABLE = Code(
    "M013", "SCADA may write only the ladder's inputs and SYS.ACKNOWLEDGE.", "Remove 'writable'."
)
LEVEL = Code(
    "M014",
    "A point's safe, min or max does not fit its signal or its registers.",
    "Write it as the ladder sees it: true or false, a number, or a duration with its unit.",
)
DEVICE_NAME = Code(
    "M015",
    "A device's name cannot be part of a SYS signal.",
    "Use letters, digits and underscores.",
)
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
OPEN_PANEL = Code(
    "M040",
    "A panel that other machines can reach has no token.",
    "Add 'token: {file: PATH}', or listen on loopback alone.",
)
SAFE_BY_DEFAULT = Code(
    "M101",
    "A number reads as 0 when its source is lost, and the map does not say that 0 is safe.",
    "Give 'safe' the value that makes the logic restrictive, even if that is 0.",
    "warning",
)
SAFE_NOT_ZERO = Code(
    "M102",
    "An output's safe state is not 0 on the wire, and a dead controller cannot give it.",
    "Wire the output so that 0 is the restrictive state.",
    "warning",
)
UNGROUPED = Code(
    "M103",
    "One circuit's points span devices that can fail apart.",
    "Give the devices the same 'group', so that all go safe when one is lost.",
    "warning",
)
HOLDS_OUTPUTS = Code(
    "M104",
    "A device would hold its outputs if the controller died.",
    "Use a profile that arms its watchdog, or set it in the module and give its time as 'watchdog'.",
    "warning",
)
UNBOUND_OUTPUT = Code(
    "M105",
    "A ladder output goes neither to a device nor to SCADA.",
    "Give it a point, or take it out of the ladder's outputs.",
    "warning",
)
IDLE_DEVICE = Code("M106", "A device has no points.", "Remove it, or give it a point.", "warning")
SLOW_LINE = Code(
    "M107",
    "A serial line cannot carry its requests as often as its devices are polled.",
    "Lengthen 'poll', or raise 'baud'.",
    "warning",
)
SHARED_LINE = Code(
    "M108",
    "A dead unit on a shared line could trip the watchdog of a live one.",
    "Shorten the units' 'timeout' and 'guard', or lengthen 'watchdog'.",
    "warning",
)
LIKE_A_REF = Code(
    "M109",
    "A zero-based address is written like a Modicon reference.",
    "Put a reference under 'ref'. If it is the address on the wire, write it in hexadecimal.",
    "warning",
)
LONG_TIMEOUT = Code(
    "M110",
    "A module could drop its outputs before the logic learns that its link is lost.",
    "Make 'timeout' no longer than 'watchdog'.",
    "warning",
)
BARE_PASSWORD = Code("M120", "A password would cross the network unencrypted.", "Add 'tls: true'.", "warning")
UNKNOWN_PROFILE = Code(
    "D001", "No shipped profile has this name.", "Name a shipped profile, or give the path of your own."
)
PROFILE = Code("D002", "A profile's step or range is incomplete or contradicts itself.", "Correct it.")
WATCHDOG = Code(
    "D003", "The module's watchdog cannot be set to this time.", "Choose a time that the module can keep."
)
NOT_AN_OUTPUT = Code(
    "D004",
    "An output's address is not one of the module's outputs.",
    "Correct the address: on some modules others are commands or settings.",
)
