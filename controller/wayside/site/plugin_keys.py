"""The keys of a map that plug-ins define: its devices, their points, and its services."""

import json
import pickle
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any

from wayside import discovery
from wayside.discovery import PLUGIN_ERRORS, Group, Plugin
from wayside.files import codes as file_codes
from wayside.files.diagnostics import Report, quoted
from wayside.files.forms import Key, keys_of, read_keys
from wayside.files.kinds import Kind, ListOf, NamesOf, accepts, any_node
from wayside.files.plugins import blaming, load_plugin, warn_of_hidden
from wayside.files.schemas import file_schema
from wayside.files.tree import Mapping, Node, Scalar
from wayside.site import codes
from wayside.site.devices import DEFAULT_DRIVER, Device
from wayside.site.driver import Driver
from wayside.site.model import IoMap
from wayside.site.runs import RunsOf
from wayside.site.service import Service


def _map_keys(
    device: Kind[Any], input: Kind[Any], output: Kind[Any], services: dict[str, Key]
) -> dict[str, Key]:
    kinds: dict[str, Kind[Any]] = {
        "devices": NamesOf(device),
        "inputs": RunsOf(input),
        "outputs": RunsOf(ListOf(output, or_one=True)),
    }
    own = {name: replace(each, kind=kinds.get(name, each.kind)) for name, each in keys_of(IoMap).items()}
    return own | {name: each for name, each in services.items() if name not in own}


def read_map_keys(node: Node, report: Report) -> IoMap:
    """The map as it is written. Only the plug-ins that it names are loaded."""
    if isinstance(node, Mapping) and node.get("rungs"):
        message, advice = "this is a ladder, and an I/O map is needed", "The ladder comes before its map."
        raise report.refuse(file_codes.SHAPE, node.place, message, advice)
    devices = node.get("devices") if isinstance(node, Mapping) else None
    pairs = devices.pairs if isinstance(devices, Mapping) else ()
    drivers = {name.text.casefold(): _driver_name(each) for name, each in pairs}
    services = {
        name: Key(f"service {name}", partial(_service, name), "", required=False)
        for name in discovery.installed(Group.SERVICES)
    }
    keys = _map_keys(_device, partial(_point, drivers, "INPUT"), partial(_point, drivers, "OUTPUT"), services)
    values = read_keys(keys, node, report)
    for name in values["given"].keys() & keys_of(IoMap).keys():
        warn_of_hidden(Group.SERVICES, name, values["given"][name], report)
    found = {name: values.pop(each.attribute) for name, each in services.items() if each.attribute in values}
    return IoMap(**values, services=found)


def _text_of(node: Node, key: str) -> str | None:
    value = node.get(key) if isinstance(node, Mapping) else None
    return value.text.strip() if isinstance(value, Scalar) else None


def _driver_name(device: Node) -> str:
    written = _text_of(device, "driver")
    return DEFAULT_DRIVER if written is None else written


def _load_driver(name: str, node: Node, report: Report) -> tuple[Plugin, Any]:
    if found := load_plugin(Group.DRIVERS, name, Driver, node.place, report, subclass=True):
        return found
    installed = discovery.names(Group.DRIVERS)
    advice = f"{report.suggest(name, installed)} The installed drivers are: {', '.join(installed) or 'none'}."
    raise report.refuse(
        codes.UNKNOWN_DRIVER, node.place, f"no driver is named {quoted(name)}", advice.strip()
    )


def _read(plugin: Plugin, form: Any, base: Any, node: Node, report: Report) -> Any:
    if plugin.is_own:
        return form.read(node, report)
    _check_keys(form, base)
    found = form.read(node, report)
    pickle.dumps(found)  # that is how it reaches the controller's processes, so `check` must try it too
    return found


@cache
def _check_keys(form: Any, base: Any) -> None:
    """Raises TypeError if a plug-in's key would replace one of wayside's, such as a limit or a timeout."""
    if not (isinstance(form, type) and issubclass(form, base)):
        raise TypeError(f"{form!r} must be a subclass of {base.__name__}")
    shared, keys = keys_of(base), keys_of(form)
    for name in shared:
        if keys.get(name) != shared[name]:
            raise TypeError(f"every {base.__name__} already has the key '{name}': choose another name")
    for name in keys.keys() - shared.keys():
        if hasattr(base, keys[name].attribute):
            raise TypeError(
                f"the attribute {keys[name].attribute} is taken: rename it, and give the key as name="
            )


def _device(node: Node, report: Report) -> Device:
    named_at = node.get("driver") if isinstance(node, Mapping) else None
    plugin, driver = _load_driver(_driver_name(node), named_at or node, report)
    with blaming(plugin, node.place, report):
        device: Device = replace(_read(plugin, driver.DEVICE, Device, node, report), driver=plugin.name)
        return replace(device, plugin=plugin)


def _point(drivers: dict[str, str], side: str, node: Node, report: Report) -> Any:
    """A point of an unknown device is read as one of the first device, so that its other errors show too."""
    name = drivers.get(
        (_text_of(node, "device") or "").casefold(), next(iter(drivers.values()), DEFAULT_DRIVER)
    )
    plugin, driver = _load_driver(name, node, Report() if drivers else report)  # its device has told of it
    with blaming(plugin, node.place, report):
        return _read(plugin, getattr(driver, side), getattr(Driver, side), node, report)


def _service(name: str, node: Node, report: Report) -> Service:
    found = load_plugin(Group.SERVICES, name, Service, node.place, report, subclass=True)
    assert found
    plugin, form = found
    with blaming(plugin, node.place, report):
        if form.SHORT_FOR and isinstance(node, Scalar):
            node = Mapping(node.place, ((Scalar(node.place, form.SHORT_FOR), node),))
        service: Service = replace(_read(plugin, form, Service, node, report), plugin=plugin)
        list(service.watched())  # so that a failure is blamed here, and not in each caller
        return service


def schema_keys() -> dict[str, Key]:
    """A map's keys with those of every plug-in that loads and can be described, for the JSON Schema."""
    drivers = _loadable(Group.DRIVERS, Driver).values()
    device, input, output = (
        accepts(*[getattr(each, side).read for each in drivers])(partial(any_node))
        for side in ("DEVICE", "INPUT", "OUTPUT")
    )
    services = {
        name: Key(name, _service_kind(form), (form.__doc__ or "").partition("\n")[0], required=False)
        for name, form in _loadable(Group.SERVICES, Service).items()
    }
    return _map_keys(device, input, output, services)


def _service_kind(form: Any) -> Kind[Any]:
    kind: Kind[Any] = form.read
    return accepts(kind, keys_of(form)[form.SHORT_FOR].kind)(partial(any_node)) if form.SHORT_FOR else kind


def _loadable(group: Group, base: type) -> dict[str, Any]:
    found = {}
    for name in discovery.installed(group):
        with suppress(*PLUGIN_ERRORS):
            if plugin := discovery.find(group, name):
                loaded = plugin.load(base, subclass=True)
                forms = (loaded.DEVICE, loaded.INPUT, loaded.OUTPUT) if base is Driver else (loaded,)
                for form in () if plugin.is_own else forms:
                    json.dumps(file_schema(form, name))
                found[name] = loaded
    return found
