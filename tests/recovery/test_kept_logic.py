"""The logics that are kept, which one a rollback takes, and what starts while one stands."""

import shutil

import pytest

from tests.recovery.sites import PLAIN, checksums, keep, write_site
from tests.runtime.damage import every_damage
from wayside.control.declined import Declined
from wayside.runtime import kept_logic, refusal_note, rollback_note
from wayside.runtime.kept_logic import Cause, Change
from wayside.runtime.launch import read_files
from wayside.runtime.options import SiteFiles
from wayside.runtime.rollback_note import RollbackNote
from wayside.runtime.site_files import load_files
from wayside.runtime.state_folder import CannotStart
from wayside.runtime.stored_logic import SitePaths
from wayside.runtime.stored_site import load_stored
from wayside.services.rollback_choice import choose


def chosen(history, name=None):
    """Each word is CHECKSUM/MAP, after a < if a rollback brought it."""
    changes = [
        Change(*word.lstrip("<").split("/"), 0, Cause.ROLLBACK if "<" in word else Cause.RELOAD, "")
        for word in history.split()
    ]
    try:
        return "/".join(choose(changes, changes[-1].logic, name))
    except Declined as why:
        return str(why)


@pytest.mark.parametrize(
    ("history", "name", "expected"),
    [
        ("a/1 b/1 c/1", None, "b/1"),
        ("a/1 b/1 c/1 <b/1", None, "a/1"),
        ("a/1 b/1 c/1 <b/1 <a/1", None, "no earlier logic"),
        ("a/1 b/1 <a/1 c/1", None, "a/1"),
        ("a/1 b/1 a/1", None, "b/1"),
        ("a/1 b/1 c/1 <a/1 <c/1", None, "a/1"),
        ("a/1 a/2", None, "a/1"),
        ("a/1 a/2", "a", "a/1"),
        ("a/1 a/2 b/1", "A", "a/1"),
        ("a/1 a/2 b/1", "a/2", "a/2"),
        ("a1/1 a2/1 b/1", "a", "'a' could be a1 or a2"),
        ("a/1 b/1", "b", "that logic is running"),
        ("a/1 b/1", "", "no kept logic"),
        ("a/1 b/1", "../c", "no kept logic"),
    ],
)
def test_which_logic_a_rollback_takes(history, name, expected):
    assert chosen(history, name).startswith(expected)


@pytest.fixture
def kept(tmp_path):
    write_site(tmp_path, PLAIN)
    return lambda seconds: keep(tmp_path, tmp_path / "ladder.yaml", tmp_path / "map.yaml", T=f"{seconds}s")


def listed(state):
    return [each.logic for each in kept_logic.read_history(state).changes]


def test_restarts_push_nothing_out_and_the_oldest_logic_goes_at_either_limit(kept, tmp_path, monkeypatch):
    monkeypatch.setattr(kept_logic, "MAX_CHANGES", 3)
    logics = [checksums(kept(seconds)) for seconds in (1, 2, 3, 4, 4, 4)]
    assert listed(tmp_path) == logics[1:4] and len(list((tmp_path / "logic").iterdir())) == 4
    monkeypatch.setattr(kept_logic, "MAX_BYTES", 1)
    kept(4)
    assert listed(tmp_path) == logics[2:4] and len(list((tmp_path / "logic").iterdir())) == 3


@pytest.mark.parametrize("fate", ["damaged", "deleted", "damaged, and the disk fills as it is made again"])
def test_a_lost_list_loses_no_logic(kept, tmp_path, fate):
    first = checksums(kept(1))
    (tmp_path / "logic/list.json").write_text("{")
    if fate == "deleted":
        (tmp_path / "logic/list.json").unlink()
    elif fate != "damaged":
        (tmp_path / "logic/list.new").mkdir()
        with pytest.raises(IsADirectoryError):
            kept(2)
        (tmp_path / "logic/list.new").rmdir()
    second = checksums(kept(2))
    assert {*listed(tmp_path)} == {first, second} and listed(tmp_path)[-1] == second


def test_a_rollback_starts_over_a_refusal_and_with_no_files_and_never_if_it_is_damaged(kept, tmp_path):
    earlier, later = kept(2), kept(3)
    files = SiteFiles(tmp_path / "ladder.yaml", tmp_path / "map.yaml", {}, simulate=False)
    refusal_note.add_refusal(tmp_path, later, SitePaths.of(files), load_files(files).found)
    assert checksums(read_files(files, tmp_path).packed.logic) == checksums(later)
    rollback_note.write(tmp_path, RollbackNote(earlier, "ann"))
    files.ladder.unlink()
    assert checksums(read_files(files, tmp_path).packed.logic) == checksums(earlier)
    note = tmp_path / "rollback.json"
    for data in list(every_damage(note.read_bytes(), every=211))[::41]:
        note.write_bytes(data)
        try:
            assert checksums(read_files(files, tmp_path).packed.logic) == checksums(earlier)
        except CannotStart as why:
            assert "rollback.json is damaged" in str(why)


def test_a_kept_logic_finds_its_token_where_the_site_has_moved_to(tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    write_site(old, PLAIN)
    earlier = keep(tmp_path, old / "ladder.yaml", old / "map.yaml", T="2s")
    shutil.move(old, new)
    running = keep(tmp_path, new / "ladder.yaml", new / "map.yaml")
    assert load_stored(earlier, running).io_map.panel.token.file == new / "token"
