import json
import re

import pytest
import yaml
from jsonschema_rs import Draft7Validator

from tests.bench import wayside
from wayside.cli.editor_schemas import kind_of, schemas
from wayside.files.shipped import shipped_root

ROOT = shipped_root()
SCHEMAS = schemas()
VALIDATORS = {kind: Draft7Validator(schema) for kind, schema in SCHEMAS.items()}


class AsEditorsRead(yaml.CSafeLoader):
    """In YAML 1.2, ON and NO are words."""


AsEditorsRead.add_constructor(
    "tag:yaml.org,2002:bool",
    lambda _, node: {"true": True, "false": False}.get(node.value.lower(), node.value),
)


def complaints(validator, text):
    document = json.loads(json.dumps(yaml.load(text, AsEditorsRead)))
    return [error.message[:200] for error in validator.iter_errors(document)]


@pytest.mark.parametrize("kind", [kind for kind in SCHEMAS if kind not in ("claims", "timetable")])
def test_every_shipped_file_fits_its_schema(kind):
    files = [path for top in ("ladder", "io_maps", "sim_plant") for path in (ROOT / top).rglob("*.yaml")]
    found = {
        str(path): complaints(VALIDATORS[kind], path.read_text())
        for path in files
        if kind_of(path.relative_to(ROOT)) == kind
    }
    assert found
    assert {path: errors for path, errors in found.items() if errors} == {}


@pytest.mark.parametrize(
    ("kind", "right", "wrong"),
    [
        ("ladder", "rungs: []", "rung: []"),
        ("ladder", "like: other.yaml", "about: No rungs"),
        ("ladder", "rungs: [{coil: Q, when: A, pickup: 1s}]", "rungs: [{coil: Q, when: A, pikup: 1s}]"),
        ("ladder", "rungs: [{coil: Q, when: A}]", "rungs: [{coil: Q}]"),
        ("ladder", "rungs: [{register: Q, value: 1}]", "rungs: [{relay: Q, value: 1}]"),
        ("ladder", "rungs: [for x in A B: [{coil: $x, when: A}]]", "rungs: [for x in A B: [{coil: $x}]]"),
        ("ladder", "rungs: []\ninputs: {A: , B: int}", "rungs: []\ninputs: {A: , B: integer}"),
        ("claims", "reachable: [{name: a, when: A}]", "reachable: [{name: a, holds: A}]"),
        ("claims", "assumptions: [{name: a, holds: A}]", "rungs: []"),
        ("map", "scan: 10ms", "scan: 10"),
        ("map", "devices: {hut: {host: a, port: 502}}", "devices: {hut: {host: a, port: 70000}}"),
        ("map", "inputs: {for t: {$a: {device: h, coil: 0}}}", "inputs: {for t: {$a: {device: h, col: 0}}}"),
        ("map", "outputs: {Q: [{device: h, coil: 0}]}", "outputs: {Q: [{device: h, coil: -1}]}"),
        ("map", "inputs: {A: {device: h, invert: true}}", "inputs: {A: {device: h, invert: maybe}}"),
        ("layout", "equipment: []", "equipment: [{teapot: A}]"),
        ("scenario", "ladder: a\nmap: b\nsteps: [wait: 1s]", "ladder: a\nmap: b\nsteps: [weight: 1s]"),
    ],
)
def test_a_mistake_is_marked(kind, right, wrong):
    assert complaints(VALIDATORS[kind], f"format: 1\n{right}") == []
    assert complaints(VALIDATORS[kind], f"format: 1\n{wrong}") != []
    assert complaints(VALIDATORS[kind], f"format: 3\n{right}") != []


def test_a_new_site_points_each_file_at_a_schema_that_fits(tmp_path):
    assert wayside("new", tmp_path, "--site", "contact_monitor").returncode == 0
    used = set()
    for path in tmp_path.rglob("*.yaml"):
        text = path.read_text()
        schema = path.parent / re.match(r"# yaml-language-server: \$schema=(.+)", text)[1]
        assert complaints(Draft7Validator(json.loads(schema.read_text())), text) == []
        used.add(schema.name)
    assert used >= {f"wayside-{kind}.json" for kind in ("ladder", "map", "telegrams", "layout", "scenario")}


def test_the_command_writes_them_all(tmp_path):
    written = wayside("schemas", "a/b", cwd=tmp_path).stdout.split()
    assert [json.loads((tmp_path / name).read_text()) for name in written] == list(SCHEMAS.values())
