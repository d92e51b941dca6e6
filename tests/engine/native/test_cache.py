import os

import pytest

from wayside.engine.engine import Engine
from wayside.engine.native import cache, compiled, jit
from wayside.engine.native.compiled import compile_native

LADDER = "inputs: [A, B]\nrungs: [{coil: Q, when: A and not B}]"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache" / "wayside"


@pytest.fixture
def compiles(ladders, folder, monkeypatch):
    """Runs a ladder, and says whether it had to be compiled."""
    made, real = [], jit.object_code
    monkeypatch.setattr(jit, "object_code", lambda text: made.append(text) or real(text))

    def compiles(text=LADDER):
        made.clear()
        program = ladders.program(text)
        engine = Engine(program, None, compile_native(program))
        engine.scan([each.name == "A" for each in program.inputs], 0)
        assert engine.read(program.signal("Q").index) is True
        return bool(made)

    return compiles


def test_code_is_compiled_once_and_kept_where_only_its_owner_can_write(compiles, folder):
    before = os.umask(0)
    try:
        assert [compiles(), compiles(), compiles("# A comment\n" + LADDER)] == [True, False, False]
    finally:
        os.umask(before)
    assert [path.stat().st_mode & 0o777 for path in (folder, *folder.iterdir())] == [0o700, 0o600]


def test_other_logic_other_slots_another_version_or_another_processor_is_compiled_anew(compiles, monkeypatch):
    assert compiles()
    assert compiles(LADDER.replace("and not", "or"))
    assert compiles(LADDER.replace("A, B", "B, A"))
    monkeypatch.setattr(compiled, "version", lambda name: "99")
    assert compiles()
    triple, name, _ = jit._processor()
    monkeypatch.setattr(jit, "_processor", lambda: (triple, name, ""))
    assert compiles()


def _flip(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)


SPOILED = {
    "one bit": _flip,
    "empty": lambda path: path.write_bytes(b""),
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:-9]),
    "others may write it": lambda path: path.chmod(0o664),
    "a link": lambda path: path.symlink_to(path.rename(path.parent.with_name("elsewhere"))),
    "a pipe": lambda path: path.unlink() or os.mkfifo(path),
}


@pytest.mark.parametrize("spoil", SPOILED.values(), ids=SPOILED)
def test_a_spoiled_file_is_rebuilt(compiles, folder, spoil):
    compiles()
    spoil(*folder.iterdir())
    assert [compiles(), compiles()] == [True, False]


def test_the_code_of_another_ladder_under_this_name_is_not_run(compiles, folder):
    compiles()
    (ours,) = folder.iterdir()
    compiles(LADDER.replace("A, B", "B, A"))
    (other,) = set(folder.iterdir()) - {ours}
    other.replace(ours)
    assert compiles()


@pytest.mark.parametrize("why", ["others may write it", "it is another user's"])
def test_a_folder_that_is_not_ours_alone_is_neither_read_nor_written(compiles, folder, monkeypatch, why):
    compiles()
    before = [(path, path.stat().st_ino) for path in folder.iterdir()]
    if why == "others may write it":
        folder.chmod(0o777)
    else:
        monkeypatch.setattr(os, "geteuid", lambda: folder.stat().st_uid + 1)
    assert [compiles(), compiles()] == [True, True]
    assert [(path, path.stat().st_ino) for path in folder.iterdir()] == before


def test_with_no_place_for_a_cache_it_still_runs(compiles, folder):
    folder.parent.write_text("a file")
    assert [compiles(), compiles()] == [True, True]


def test_the_longest_unused_go_first(folder, monkeypatch):
    monkeypatch.setattr(cache, "MAX_FILES", 2)
    for age, key in enumerate("ab"):
        cache.cached(key, lambda: [b"code"])
        os.utime(folder / f"{key}.native", (age, age))
    assert cache.cached("a", list) == [b"code"]
    cache.cached("c", lambda: [b"code"])
    assert sorted(path.stem for path in folder.iterdir()) == ["a", "c"]


def test_the_oldest_go_when_all_together_are_too_large(folder, monkeypatch):
    for age, key in enumerate("ab"):
        cache.cached(key, lambda: [b"code"])
        os.utime(folder / f"{key}.native", (age, age))
    monkeypatch.setattr(cache, "MAX_BYTES", 2 * (folder / "a.native").stat().st_size)
    cache.cached("c", lambda: [b"code"])
    assert sorted(path.stem for path in folder.iterdir()) == ["b", "c"]


def test_a_write_that_fails_leaves_nothing_behind(folder):
    folder.mkdir(0o700, parents=True)
    (folder / "a.native").mkdir()
    assert cache.cached("a", lambda: [b"code"]) == [b"code"]
    assert [path.name for path in folder.iterdir()] == ["a.native"]


def test_the_cache_is_in_the_home_folder_unless_an_absolute_path_is_set(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", "relative")
    assert cache.cache_folder() == tmp_path / ".cache" / "wayside"
    monkeypatch.delenv("XDG_CACHE_HOME")
    assert cache.cache_folder() == tmp_path / ".cache" / "wayside"
