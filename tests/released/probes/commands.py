"""The command line: its options, its diagnostics, the schemas that it writes and its JSON."""

import json
import re

from tests.released.comparison import growing, masked

_FLAGS = re.compile(r"(-[-\w]+(?:(?:, | / )-[-\w]+)*)( \S.*?)?(?:  |$)")


def options(wayside, folder):
    top = wayside.ask(folder, "--help").text()
    commands = re.findall(r"^  ([a-z][-a-z]*)  ", top, re.MULTILINE)
    found = {name: _usage(wayside.ask(folder, name, "--help").text()) for name in commands}
    version = wayside.run(folder, "--version").text()
    return {"wayside": _usage(top), **found, "--version": version.split()[0]}


def _usage(text):
    arguments, flags = {}, {}
    for position, entry in enumerate(_entries(text, "Arguments")):
        name = entry.split()[0]
        arguments[str(position)] = {"name": name.strip("[]."), "many": "..." in name, **_notes(entry)}
    for entry in _entries(text, "Options"):
        spellings, value = _FLAGS.match(entry.splitlines()[0]).groups("")
        choices = growing(value.strip(" <>[]").split("|")) if "|" in value else {}
        for flag in re.split(", | / ", spellings):
            flags[flag] = {"takes_value": bool(value), **_notes(entry)}
            flags[flag] |= {"choices": choices} if choices else {}
    # A list, since a new thing that is required would break every script.
    required = [name for name, each in (arguments | flags).items() if each["required"]]
    return {"arguments": arguments, "options": flags, "required": sorted(required)}


def _entries(text, heading):
    section = re.search(rf"^{heading}:\n((?:  .*\n)+)", text, re.MULTILINE)
    return re.split(r"\n  (?=\S)", section[1].strip()) if section else []


def _notes(entry):
    brackets = re.search(r" \[([^\[\]]*)\]$", " ".join(entry.split()))
    notes = brackets[1].split("; ") if brackets else []
    default = next((note.removeprefix("default: ") for note in notes if note.startswith("default: ")), None)
    return {"required": "required" in notes, "default": default}


def schemas(wayside, folder):
    wayside.ask(folder, "schemas", "schemas").text()
    found = {path.name: json.loads(path.read_text()) for path in sorted((folder / "schemas").iterdir())}
    return {name: _allowed(schema, schema, {}) for name, schema in found.items()}


def _allowed(node, root, found, inside=()):
    """The tree of keys and fixed words that a schema allows, however its definitions are arranged."""
    if not isinstance(node, dict):
        return found
    if (reference := node.get("$ref")) and reference not in inside:
        target = root
        for step in reference.split("/")[1:]:
            target = target[step]
        _allowed(target, root, found, (*inside, reference))
    for word in [*node.get("enum", []), *([node["const"]] if "const" in node else [])]:
        found[f"={word}"] = {}
    for key, child in node.get("properties", {}).items():
        _allowed(child, root, found.setdefault(key, {}), inside)
    children = [node.get(key) for key in ("then", "else", "items", "additionalProperties")]
    for child in [*children, *node.get("allOf", []), *node.get("anyOf", []), *node.get("oneOf", [])]:
        _allowed(child, root, found, inside)
    return found


def diagnostics(wayside, folder):
    page = (wayside.clone / "docs/diagnostics.md").read_text()
    found = {"codes": dict(re.findall(r"^\| ([A-Z]\d{3}) \| (\w+) \|", page, re.MULTILINE))}
    for words in (
        "check wrong_ladder.yaml",
        "check relays.yaml wrong_map.yaml",
        "check later_format.yaml",
        "check ladder.yaml map_never_run.yaml",
        "check ladder.yaml --set HOLD=11h --set NOTHING=1",
        "trace timers.yaml curve.csv",
        "import curve.csv",
        "check --no-such-option",
        "status .",
    ):
        done = wayside.ask(folder, *words.split())
        heads = re.findall(r"^\S+ (?:error|warning) [A-Z]\d{3}(?=:)", done.err, re.MULTILINE)
        found[words] = {"status": done.status, "reported": growing(heads)}
    return found


def json_outputs(wayside, folder):
    """Those of `test`, `why` and a running controller are with their own probes."""
    ring = wayside.ask(folder, "ring-sustain", "-V", "32km/h", "-A", "1.6km/h/s", "-D", "3.2km/h/s", "--json")
    proof = wayside.run(folder, "prove", "relays.yaml", "--json", "--save", "broken").json(1)
    parted = wayside.run(folder, "diff", "relays.yaml", "relays_changed.yaml", "--json").json(1)
    campaign = wayside.run(folder, "campaign", "campaign.yaml", "--runs", "4", "--jobs", "1", "--json")
    return {
        "ring-sustain": ring.json(),
        "prove": masked(proof, "counterexample"),
        "diff": masked(parted, "counterexample", "notes"),
        "campaign": masked(campaign.json(1), "name", "failures", "plot"),
    }
