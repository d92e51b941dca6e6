"""Which logic a start takes, given the note of refused reloads."""

import json
import shutil
from pathlib import Path

import pytest

from tests.bench import wayside
from tests.runtime.damage import every_damage
from wayside.runtime import refusal_note
from wayside.runtime.files_found import stamps_of
from wayside.runtime.launch import read_files
from wayside.runtime.options import SiteFiles
from wayside.runtime.packing import unpack_site
from wayside.runtime.site_files import load_files
from wayside.runtime.state_folder import CannotStart
from wayside.runtime.stored_logic import SitePaths, StoredLogic, UnusableFile

FILES = {
    "ladder.yaml": """format: 1
inputs: [A]
outputs: [Q]
parameters: {HOLD: 1s, CURVE: curve.csv}
rungs:
  - {block: B, type: block.yaml, with: {X: A}}
  - {coil: Q, when: B.Y, release: HOLD}
""",
    "block.yaml": "format: 1\ninputs: [X]\noutputs: [Y]\nrungs: [{coil: Y, when: X}]\n",
    "curve.csv": "x,y\n0,0\n1,7\n",
    "map.yaml": """format: 1
devices: {d: {host: 192.0.2.1, unit: 1, profile: profile.yaml}}
inputs: {A: {device: d, discrete_input: 0}}
outputs: {Q: {device: d, coil: 0}}
panel: {token: {file: token}}
""",
    "profile.yaml": "format: 1\nsingle_writes: true\n",
}
LADDER, OTHER_LADDER, MAP = ("when: B.Y", "when: not B.Y"), ("HOLD: 1s", "HOLD: 2s"), ("unit: 1", "unit: 2")
ERROR, POINT = ("when: X}", "when: XX}"), ("coil: 0", "coil: 1")


class Started:
    """A site that was started by relative paths, and whose reloads are all refused."""

    def __init__(self, folder):
        self.folder, self.state = folder, folder.parent / "state"
        self.state.mkdir()
        self.files = SiteFiles(folder / "ladder.yaml", folder / "map.yaml", {}, simulate=False)
        logic = self.logic = read_files(
            SiteFiles(Path("ladder.yaml"), Path("map.yaml"), {}, False)
        ).packed.logic
        self.running = StoredLogic(logic.origin.paths, logic.checksum, logic.map_checksum, logic.recorded)

    def edit(self, *edits):
        for name, text in FILES.items():
            for old, new in edits:
                text = text.replace(old, new)
            (self.folder / name).write_text(text)

    def refuse(self, *edits):
        self.edit(*edits)
        found = load_files(self.files).found
        refusal_note.add_refusal(self.state, self.running, SitePaths.of(self.files), found)

    def start(self, **other):
        packed = read_files(self.files._replace(**other), self.state).packed
        return packed and unpack_site(packed.wiring, packed.logic)

    def falls_back(self, **other):
        site = self.start(**other)
        return self.running.has_checksums(site.checksum, site.map_checksum)


@pytest.fixture
def started(write, tmp_path, monkeypatch):
    for name, text in FILES.items():
        write(f"site/{name}", text)
    monkeypatch.chdir(tmp_path / "site")
    started = Started(tmp_path / "site")
    monkeypatch.chdir(tmp_path)
    return started


@pytest.mark.parametrize(
    "edit",
    [LADDER, MAP, ERROR, ("when: X}", "when: not X}"), ("1,7", "1,8"), ("writes: true", "writes: false")],
)
def test_an_edit_of_any_file_is_seen_and_starts_only_if_it_was_not_refused(started, edit):
    found = started.logic.origin.found
    assert found.stamps.keys() == {str(started.folder / name) for name in FILES}
    assert stamps_of(found.stamps) == found.stamps
    running = started.start()
    started.edit(edit)
    assert stamps_of(found.stamps) != found.stamps and load_files(started.files).found.difference(running)
    assert started.start() is None if edit == ERROR else not started.falls_back()
    started.refuse(edit)
    assert started.falls_back()


def test_a_file_that_is_named_and_missing_is_watched(started):
    started.edit(("block.yaml", "moved.yaml"))
    assert load_files(started.files).found.stamps[str(started.folder / "moved.yaml")] is None


@pytest.mark.parametrize(
    ("refused", "at_the_start", "falls_back"),
    [
        ([[LADDER], [OTHER_LADDER], [ERROR]], [LADDER], True),
        ([[LADDER]], [LADDER, MAP], True),
        ([[MAP]], [LADDER, MAP], True),
        ([[LADDER]], [LADDER, POINT], True),
        ([[LADDER]], [ERROR], True),
        ([[LADDER]], [OTHER_LADDER], False),
        ([[LADDER]], [MAP], False),
        ([[MAP]], [LADDER], False),
        ([[ERROR]], [LADDER], False),
    ],
)
def test_no_refused_ladder_or_map_starts_and_any_other_does(started, refused, at_the_start, falls_back):
    for edits in refused:
        started.refuse(*edits)
    started.edit(*at_the_start)
    assert started.falls_back() == falls_back


def test_the_fallback_needs_none_of_the_files_and_finds_its_token_from_another_folder(started):
    started.refuse(LADDER)
    shutil.rmtree(started.folder)
    assert started.falls_back()
    assert started.start().io_map.panel.token.file == started.folder / "token"


def test_the_options_of_this_start_apply_and_another_path_hides_nothing(started, tmp_path):
    started.refuse(LADDER)
    copy = shutil.copytree(started.folder, tmp_path / "copy")
    assert started.falls_back(ladder=copy / "ladder.yaml", io_map=copy / "map.yaml")
    assert not started.falls_back(settings={"HOLD": "5s"})
    assert started.falls_back(simulate=True) and started.start(simulate=True).io_map.devices["d"].is_simulated


def test_a_mistyped_path_or_setting_starts_nothing(started):
    started.refuse(ERROR)
    assert started.start(ladder=started.folder / "lader.yaml") is None
    assert started.start(settings={"HOLT": "5s"}) is None


def test_a_note_of_other_running_logic_is_not_added_to(started):
    started.refuse(LADDER)
    started.running = started.running._replace(checksum="0" * 16)
    started.refuse(MAP)
    assert len(refusal_note.read(started.state).refused) == 1
    with pytest.raises(CannotStart, match="whose checksum an upgrade has changed"):
        started.start()


@pytest.mark.parametrize(
    ("spoil", "why"),
    [
        (lambda text: "", "is damaged"),
        (lambda text: text[:-20], "is damaged"),
        (lambda text: "[]", "is damaged"),
        (lambda text: text.replace('"unread": false', '"unread": true'), "is damaged"),
        (lambda text: json.dumps({"format": 2}), "was written by a later release"),
    ],
)
def test_a_note_that_cannot_be_used_starts_nothing(started, spoil, why):
    started.refuse(LADDER)
    note = started.state / "refused.json"
    note.write_text(spoil(note.read_text()))
    with pytest.raises(CannotStart, match=f"^{note} {why}. .* delete that note"):
        started.start()


def test_no_flipped_bit_cut_or_zeros_give_another_note_or_pass_for_a_later_release(started):
    started.refuse(LADDER)
    path, sound = started.state / "refused.json", refusal_note.read(started.state)
    for data in every_damage(path.read_bytes(), every=7):
        path.write_bytes(data)
        try:
            assert refusal_note.read(started.state) == sound
        except UnusableFile as why:
            assert str(why) == "is damaged"


def test_a_start_that_fails_keeps_the_note_and_a_damaged_one_is_told_in_one_line(started):
    started.refuse(LADDER)
    started.edit(OTHER_LADDER)
    words = "run", started.files.ladder, started.files.io_map, "--state", started.state, "--simulate"
    assert "is in use for real" in wayside(*words).stderr
    assert refusal_note.read(started.state)
    (started.state / "refused.json").write_text("{")
    done = wayside(*words)
    assert done.returncode == 1 and done.stderr.startswith(
        f"wayside: {started.state}/refused.json is damaged"
    )
