"""A map's settings apart from its parameters and points, as values that can be compared.

An online change and the map's checksum both go by these. They are taken from the forms' own fields, so a new
key is covered without being listed here.
"""

from dataclasses import MISSING, Field, fields, is_dataclass, replace
from ipaddress import IPv4Network, IPv6Network
from typing import Any

from wayside.discovery import Plugin
from wayside.files.diagnostics import Place
from wayside.files.forms import keys_of
from wayside.files.kinds import Names
from wayside.files.tree import Scalar
from wayside.site.model import IoMap
from wayside.site.service import Service

Settings = dict[str, object]  # by the name that a message gives each

_IN_ANY_ORDER = (Scalar, IPv4Network, IPv6Network)


def settings_of(io_map: IoMap) -> Settings:
    """Without descriptions, places in the file, or the order and letter case of signals' names."""
    panel = io_map.panel and replace(io_map.panel, hosts=tuple(sorted(set(io_map.panel.hosts))))
    # The ladder's checksum covers parameters, setpoints and points. Services and devices follow one by one.
    rest = replace(
        io_map,
        panel=panel,
        parameters=Names(),
        setpoints=Names(),
        inputs=Names(),
        outputs=Names(),
        devices=Names(),
        services={},
    )
    own = _changed_fields(rest)
    return {
        **{f"'{name}'": own.get(name) for name in keys_of(IoMap)},
        **{f"'{name}'": _plain(service) for name, service in io_map.services.items()},
        **{f"the device {name}": _plain(replace(each, name="")) for name, each in io_map.devices.items()},
    }


def _plain(value: Any) -> object:
    if isinstance(value, Scalar):
        return value.text.upper()
    if isinstance(value, Place):
        return None
    if is_dataclass(value) and not isinstance(value, type):
        return _changed_fields(value)
    if isinstance(value, Names):
        return {name.casefold(): _plain(each) for name, each in value.items()}
    if isinstance(value, dict):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, Plugin) or not isinstance(value, tuple | list):
        return value
    if value and all(isinstance(each, _IN_ANY_ORDER) for each in value):
        return frozenset(map(_plain, value))
    return tuple(map(_plain, value))


def _changed_fields(form: Any) -> dict[str, object]:
    """Defaults are left out, so that a key which a later release adds changes no map's checksum."""
    left_out = ("about", "points") if isinstance(form, Service) else ("about",)
    by_key: dict[str, Field[Any]] = {}
    # Keys come first. What a key led to, such as a profile's content, then takes the place of its path.
    for each in sorted(fields(form), key=lambda each: not each.metadata):
        if each.compare and each.name not in left_out:
            by_key[each.metadata.get("name") or each.name] = each
    values = {name: _plain(getattr(form, each.name)) for name, each in by_key.items()}
    return {name: value for name, value in values.items() if not _is_default(value, by_key[name])}


def _is_default(value: object, field: Field[Any]) -> bool:
    default = field.default if field.default_factory is MISSING else field.default_factory()
    # A plug-in's array would answer a comparison with another array.
    return default is not MISSING and (value == _plain(default)) is True
