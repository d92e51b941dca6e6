"""The controller's own alarms: the priority and help of each, and which may never be shelved."""

import re

from wayside.logic.alarm_settings import AlarmSettings, Priority

ASSUMPTION = "assumption "  # begins the name of a broken assumption's alarm
STALE = "SYS.RETAINED_STALE"
# For an alarm that says that outputs are not, or may not be, what the checked logic asks for.
_NEVER = 0
_LOW, _MEDIUM, _HIGH, _CRITICAL = Priority

# A name, its priority, its shelve limit and its help. The first that fits counts.
_TABLE = (
    ("SYS.FAULT", _CRITICAL, _NEVER, "Every output is safe. Mend the cause, then reset the controller."),
    ("SYS.FORCED.<signal>", _HIGH, _NEVER, "The logic is overridden. End the force when the work is done."),
    (
        "SYS.SETPOINT.<name>",
        _HIGH,
        None,
        "It is back at its default. Set it to the value that it should have.",
    ),
    ("SYS.SERVICES", _HIGH, _NEVER, "The logic runs with no SCADA, panel or record. Read the log."),
    ("SYS.SERVICES.<name>", _MEDIUM, None, "The logic runs on. The log says more of this service."),
    ("SYS.<device>.LOST", _HIGH, None, "Its inputs read as safe. Check its power, cable and address."),
    (
        "SYS.<device>.READ_BACK",
        _HIGH,
        _NEVER,
        "An output may not be as the logic asks. Check the module, and that nothing else writes to it.",
    ),
    ("SYS.<device>.CLAMPED", _MEDIUM, None, "The nearest value that fits is sent. Check the point's scale."),
    ("SYS.OUTPUTS_HELD", _HIGH, _NEVER, "These outputs stay safe. Bring the lost device back."),
    ("SYS.RETAINED", _HIGH, _NEVER, "Outputs that wait for the disk stay safe. Free or replace the disk."),
    (STALE, _HIGH, _NEVER, "Check the retained values against the site before you acknowledge this."),
    ("SYS.RETAINED_WEAR", _LOW, None, "Find what makes these coils chatter, or stop retaining them."),
    ("SYS.FILES_DIFFER", _MEDIUM, None, "Put the running logic in the files, or correct them and reload."),
    ("SYS.CLOCK_UNSET", _MEDIUM, None, "The logic has no time of day. Set the machine's clock."),
    ("SYS.RECORD", _MEDIUM, None, "What happens is not being kept. Check the disk and the machine's load."),
    ("SYS.SCADA", _HIGH, None, "SCADA sees nothing. Check the address, and that the port is free."),
    ("SYS.SCADA_CLAMPED", _LOW, None, "SCADA reads the nearest value that fits. Check the point's scale."),
    ("SYS.OPCUA", _HIGH, None, "OPC UA clients see nothing. Check the address, the port and the keys."),
    ("SYS.MQTT", _MEDIUM, None, "Nothing is reported. Check the network, the broker and the password."),
    ("SYS.PANEL", _MEDIUM, None, "The logic runs on with no panel. Check its address and settings."),
    ("SYS.LAYOUT", _MEDIUM, None, "The logic runs on. Check the file that the map's 'layout' names."),
    ("SYS.PANEL_CERTIFICATE", _LOW, None, "Renew the panel's certificate, or browsers will refuse it."),
    ("SYS.OPCUA_CERTIFICATE", _LOW, None, "Renew the OPC UA certificate, or clients will refuse it."),
    ("SYS.USERS", _HIGH, None, "Nobody can sign in. Add users, or restore their file from a backup."),
    ("SYS.CONTROL_SOCKET", _MEDIUM, None, "Commands cannot reach the controller. Check the state folder."),
    ("SYS.FILE_LIMIT", _LOW, None, "Raise the limit on open files, and restart the controller."),
    ("SYS.OPEN_FILES", _LOW, None, "Find the client that opens so many connections."),
    (ASSUMPTION + "<name>", _HIGH, _NEVER, "The site does what the proofs rule out. Tell its engineer."),
)
OWN_ALARM_NAMES = tuple(row[0] for row in _TABLE)
_SETTINGS = [AlarmSettings(priority, help, limit_us) for _, priority, limit_us, help in _TABLE]
_NAME = re.compile(
    "|".join(f"({re.sub('<[a-z]+>', '.+', re.escape(name))})" for name in OWN_ALARM_NAMES), re.IGNORECASE
)


def own_alarm(name: str) -> AlarmSettings | None:
    found = _NAME.fullmatch(name)
    return _SETTINGS[found.lastindex - 1] if found and found.lastindex else None


def is_never_shelved(name: str) -> bool:
    """No map can allow it."""
    found = own_alarm(name)
    return found is not None and found.shelve_limit_us == _NEVER
