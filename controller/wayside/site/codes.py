"""Diagnostics of I/O maps."""

from wayside.files.diagnostics import Code

MISPLACED_KEY = Code("M002", "A key does not apply to this kind of point or device.", "Remove it.")
UNKNOWN_DEVICE = Code("M004", "A device is named that the map does not have.", "Add it under 'devices'.")
TIMING = Code("M007", "Two times in the map cannot both be kept.", "Change one of them.")
UNKNOWN_SIGNAL = Code(
    "M009", "The map names a signal that the ladder does not have in that role.", "Correct the name."
)
UNBOUND_INPUT = Code(
    "M010",
    "A ladder input has no source.",
    "Give it a point under 'inputs', a writable SCADA point, or a default in the ladder.",
)
TWO_SOURCES = Code("M011", "A ladder input has more than one source.", "Keep one of them.")
POINT_TYPE = Code(
    "M012",
    "A signal's type does not fit its point.",
    "A bool takes a coil, a discrete input or a 'bit' of a register; a number takes whole registers.",
)
NOT_WRITABLE = Code(
    "M013", "SCADA may write only the ladder's inputs, SYS.ACKNOWLEDGE and SYS.RESET.", "Remove 'writable'."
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
UNKNOWN_DRIVER = Code(
    "M016", "No installed driver has this name.", "Correct the name, or install the package that has it."
)
DYNAMIC = Code(
    "M070",
    "An output cannot be dynamic as the map has it.",
    "A dynamic output is a plain bool that is written in every poll, and is safe when false.",
)
SETPOINT = Code(
    "M080",
    "A SCADA point does not agree with the setpoint that it writes.",
    "Give the point 'writable: retain' alone, and put the default and the limits under 'setpoints'.",
)
OPEN_PANEL = Code(
    "M040",
    "A panel that other machines can reach has no token and no users.",
    "Add 'users: true' or 'token: {file: PATH}', or listen on loopback alone.",
)
BAD_CERTIFICATE = Code(
    "M041",
    "The panel's certificate or key cannot be used.",
    "Give a certificate and its own key, in PEM form. The panel stays shut until then.",
)
SAFE_BY_DEFAULT = Code(
    "M101",
    "A number reads as 0 when its source is lost, and the map does not say that 0 is safe.",
    "Give 'safe' the value that makes the logic restrictive, even if that is 0.",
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
LONG_TIMEOUT = Code(
    "M110",
    "A slow request could reach a module after its watchdog has tripped, and energise an output briefly.",
    "Make 'timeout' no longer than 'watchdog'.",
    "warning",
)
LONG_STALE = Code(
    "M111",
    "The logic would trust the old inputs of a lost device for a long time.",
    "Make 'stale' no longer than 5s, or than three polls if that is longer.",
    "warning",
)
LIKE_A_COMMAND = Code(
    "M112",
    "An output that looks like a command has a key that is meant for a setting.",
    "Remove the key, unless the output moves nothing and may keep any value that it was given.",
    "warning",
)
PANEL_IN_THE_CLEAR = Code(
    "M140",
    "Passwords would cross the network to the panel unencrypted.",
    "Add 'tls', or listen on loopback behind a proxy that has it.",
    "warning",
)
DOUBTFUL_CERTIFICATE = Code(
    "M141",
    "The panel's certificate cannot be checked here or is near its end, or its key is open to all.",
    "Check on the controller's machine, as its user. Renew in time, and keep the key from other users.",
    "warning",
)
