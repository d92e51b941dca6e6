"""Modbus function codes and exception codes. They stand apart from `framing`, which loads pymodbus."""

from enum import IntEnum

from wayside.modbus.addresses import Area

FUNCTION_AREAS = {
    1: Area.COIL,
    2: Area.DISCRETE_INPUT,
    3: Area.HOLDING_REGISTER,
    4: Area.INPUT_REGISTER,
    5: Area.COIL,
    6: Area.HOLDING_REGISTER,
    15: Area.COIL,
    16: Area.HOLDING_REGISTER,
}
LAST_READ_FUNCTION = 4
READ_FUNCTIONS = {area: code for code, area in FUNCTION_AREAS.items() if code <= LAST_READ_FUNCTION}


class Refusal(IntEnum):
    """Modbus exception codes."""

    ILLEGAL_FUNCTION = 0x01
    ILLEGAL_ADDRESS = 0x02
    ILLEGAL_VALUE = 0x03
    DEVICE_FAILURE = 0x04
    BUSY = 0x06
    NO_PATH = 0x0A
    TARGET_SILENT = 0x0B
