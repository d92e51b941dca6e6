"""The names in `wayside.__all__`. Run as a script, this is a user's program that prints what it sees."""

import inspect
import json
from datetime import timedelta
from pathlib import Path


def python_api(wayside, folder):
    return wayside.run(folder, "-P", __file__, program=wayside.python).json()


def _signature(function):
    """Keyed by position where that matters. A new parameter must have a default."""
    found, required = {}, []
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        key = each.name if each.kind is each.KEYWORD_ONLY else str(position)
        found[key] = [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        required += [each.name] if each.default is each.empty else []
    return found | {"required": required}


def _raised(kind, action):
    try:
        action()
    except kind as error:
        return error
    raise AssertionError(f"no {kind.__name__} was raised")


def _names(wayside):
    errors = ("BrokenInvariant", "EngineUnavailable", "InputError", "ScanFault")
    bases = (Exception, AssertionError, RuntimeError)
    methods = ("step", "wait", "restart", "__getitem__")
    return {
        "__all__": {name: callable(getattr(wayside, name)) for name in wayside.__all__},
        "load": _signature(wayside.load),
        "Logic": {name: _signature(getattr(wayside.Logic, name)) for name in methods},
        "caught as": {
            name: {base.__name__: True for base in bases if issubclass(getattr(wayside, name), base)}
            for name in errors
        },
    }


def _scans(wayside, engine):
    settings = {"HOLD": timedelta(seconds=2), "REACH": "1km", "STRICT": True}
    logic, seen = wayside.load(Path("ladder.yaml"), "map.yaml", parameters=settings, engine=engine), []

    def look():
        names = ("a_lit", "HORN", "TRAINS", "PEAK", "DWELL", "RATIO", "TANK.Y", "LATCH.Q", "HIGH")
        values = [logic.now, *(logic[name] for name in names), round(logic["HUM.AMPLITUDE"], 3)]
        seen.append(" ".join(map(repr, values)))

    assert isinstance(logic, wayside.Logic)
    inputs = {"Z1": True, "z2": 1, "DOOR": False, "LEVEL": 2.5, "FLOW": 0, "SETPOINT": "2"}
    for action in (
        lambda: logic.step(inputs | {"WAVE": [100, 0, -100, 0] * 4}),
        lambda: logic.wait("2s", every=timedelta(milliseconds=100)),
        lambda: logic.step({"Z1": False, "Z2": False, "LEVEL": 4.0}, after="1s", invalid=["LEVEL"]),
        lambda: logic.step({"Z1": True, "Z2": True, "FLOW": 8}),
        lambda: (logic.restart(), logic.step({"LEVEL": 1})),
    ):
        action()
        look()
    return seen


def _errors(wayside):
    logic = wayside.load("relays.yaml")
    _raised(ValueError, lambda: logic.step({"A": True}))
    _raised(ValueError, lambda: logic.step({"A": "perhaps", "B": True}))
    _raised(KeyError, lambda: logic.step({"NOTHING": True}))
    _raised(KeyError, lambda: logic["NOTHING"])
    _raised(ValueError, lambda: wayside.load("relays.yaml", engine="steam"))
    logic.step({"A": True, "B": False})
    broken = _raised(wayside.BrokenInvariant, lambda: logic.step({"A": False}))
    fault = _raised(wayside.ScanFault, lambda: wayside.load("faulty.yaml").step({"N": 0}))
    wrong = _raised(wayside.InputError, lambda: wayside.load("later_format.yaml"))
    return {
        "BrokenInvariant": [str(broken), repr(broken.names)],
        "ScanFault": [str(fault), fault.cause, fault.rung.name],
        "InputError": [str(each).split(": ")[:2] for each in (wrong, *wrong.diagnostics)],
    }


if __name__ == "__main__":
    import wayside

    scans = {engine: _scans(wayside, engine) for engine in ("python", "native")}
    print(json.dumps(_names(wayside) | {"scans": scans, "errors": _errors(wayside)}))
