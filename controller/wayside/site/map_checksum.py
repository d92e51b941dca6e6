"""The checksum of a map's settings: all of the map that the ladder's checksum leaves out."""

import hashlib
import json
import re
from collections.abc import Mapping, Set
from enum import Enum

from wayside.discovery import Plugin
from wayside.site.model import IoMap
from wayside.site.secrets import WrittenPath
from wayside.site.settings import settings_of


def map_checksum(io_map: IoMap) -> str:
    """16 hex digits, the same in every process and wherever the map is kept."""
    settings = {what.casefold(): value for what, value in settings_of(io_map).items() if value is not None}
    served = {name: each.points for name, each in io_map.services.items() if each.points}
    if len(served) > 1:  # the ladder's checksum has each point, but not which service offers it
        settings["points"] = {name: set(map(str.casefold, points)) for name, points in served.items()}
    return hashlib.sha256(_text(settings).encode()).hexdigest()[:16]


def _text(value: object) -> str:
    match value:
        case Plugin():
            return _text(value.name.casefold())
        case WrittenPath() if value.written:
            return _text(value.written)
        case Enum():
            return _text(value.value)
        case None | bool() | int() | float() | str():
            return json.dumps(value)
        case Mapping():
            return "{" + ",".join(sorted(f"{_text(key)}:{_text(each)}" for key, each in value.items())) + "}"
        case Set():
            return "{" + ",".join(sorted(map(_text, value))) + "}"
        case tuple() | list():
            return "[" + ",".join(map(_text, value)) + "]"
    return _text(_of_object(value))


def _of_object(value: object) -> object:
    """What a plug-in's key holds may have no text but its address, which differs in each process."""
    text, addresses = re.subn(r" at 0x[0-9a-f]+", "", str(value))
    return (text, getattr(value, "__dict__", None)) if addresses else text
