"""An archive that is damaged, foreign, later or hostile is refused, and changes nothing."""

import gzip
import hashlib
import io
import tarfile
from pathlib import Path

import pytest

from tests.bench import wayside
from tests.recovery.sites import PLAIN, keep, write_site
from tests.runtime.damage import every_damage
from wayside.recovery import archive as archives
from wayside.recovery.backup import back_up
from wayside.recovery.errors import RecoveryError
from wayside.recovery.manifest import MANIFEST, Entry, decode
from wayside.recovery.restore import restore


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    write_site(folder := tmp_path_factory.mktemp("sound"), PLAIN)
    keep(folder / "state", folder / "ladder.yaml", folder / "map.yaml")
    back_up(folder / "state", folder / "a.tar.gz")
    return (folder / "a.tar.gz").read_bytes()


def members_of(data):
    with tarfile.open(fileobj=io.BytesIO(data)) as tar:
        return {each.name: tar.extractfile(each).read() for each in tar}


def packed(members, headers=()):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w") as tar:
        for name, content in members.items():
            header = tarfile.TarInfo(name)
            header.size = len(content)
            for key, value in dict(headers).get(name, {}).items():
                setattr(header, key, value)
            tar.addfile(header, io.BytesIO(content))
    return gzip.compress(data.getvalue())


def forged(sound, changes, headers=(), size=None):
    """With a manifest that fits, as someone who knows the format would make it. None removes a file."""
    members = {name: data for name, data in (members_of(sound) | changes).items() if data is not None}
    manifest = decode(members.pop(MANIFEST))
    files = {
        name: Entry(size or len(data), hashlib.sha256(data).hexdigest()) for name, data in members.items()
    }
    return packed({MANIFEST: manifest._replace(files=files).encode(), **members}, headers)


def refusal(data, folder):
    (folder / "a").write_bytes(data)
    with pytest.raises(RecoveryError) as refused:
        restore(folder / "a", folder / "deep/new")
    assert list(folder.iterdir()) == [folder / "a"]
    return str(refused.value)


def test_no_flipped_bit_cut_or_zeros_give_other_files(sound, tmp_path):
    refused = 0
    for data in every_damage(sound, every=211):
        (tmp_path / "a").write_bytes(data)
        try:
            with archives.opened(tmp_path / "a") as found:
                found.check()
        except RecoveryError:
            refused += 1
        else:  # gzip's header has bytes that mean nothing
            assert gzip.decompress(data) == gzip.decompress(sound)
    assert refused > 100


def _link(kind):
    return lambda it: forged(it, {"x": b""}, {"x": {"type": kind, "linkname": "ladder.yaml"}})


def _manifest(old, new):
    return lambda it: packed(members_of(it) | {MANIFEST: members_of(it)[MANIFEST].replace(old, new)})


CASES = {
    "empty": (lambda it: b"", "it is empty"),
    "text": (lambda it: b"format: 1\n", "not a backup"),
    "no tar": (lambda it: gzip.compress(b"words" * 999), "not a backup"),
    "another tar": (lambda it: packed({"notes.txt": b"x"}), "not a backup"),
    "cut": (lambda it: it[: len(it) // 2], "cut short"),
    "cut by a byte": (lambda it: it[:-1], "cut short"),
    "later": (_manifest(b'"format": 1', b'"format": 2'), "needs a later release"),
    "edited list": (_manifest(b'"simulate": false', b'"simulate": true'), "fails its check"),
    "edited file": (lambda it: packed(members_of(it) | {"token": b"x" * 23}), "'token' fails its hash"),
    "lost file": (lambda it: packed(dict(list(members_of(it).items())[:-1])), "is missing"),
    "added file": (lambda it: packed(members_of(it) | {"../x": b""}), "not in its list"),
    "outside": (lambda it: forged(it, {"../x": b""}), "no plain path"),
    "full path": (lambda it: forged(it, {str(Path("x").absolute()): b""}), "no plain path"),
    "within a file": (lambda it: forged(it, {"token/x": b""}), "no backup holds"),
    "hidden logic": (lambda it: forged(it, {"state/rollback.json": b""}), "no backup holds"),
    "symbolic link": (_link(tarfile.SYMTYPE), "is a link"),
    "hard link": (_link(tarfile.LNKTYPE), "is a link"),
    "pipe": (_link(tarfile.FIFOTYPE), "no plain file"),
    "bomb": (lambda it: forged(it, {}, size=2**40), "would unpack to"),
    "header bomb": (lambda it: forged(it, {}, {"token": {"pax_headers": {"a": "0" * 2**20}}}), "holds more"),
    "tail bomb": (lambda it: it + gzip.compress(bytes(2**20)), "holds more"),
    "other logic": (
        lambda it: forged(it, {"ladder.yaml": PLAIN["ladder.yaml"].replace("1s", "2s").encode()}),
        "the files give the checksums",
    ),
    "broken logic": (lambda it: forged(it, {"ladder.yaml": b"["}), "the files have errors: ladder.yaml"),
}


@pytest.mark.parametrize(("spoil", "cause"), CASES.values(), ids=CASES)
def test_it_is_refused_with_its_cause(sound, tmp_path, spoil, cause):
    assert cause in refusal(spoil(sound), tmp_path)


def test_a_ladder_that_leads_outside_is_refused(sound, tmp_path, tmp_path_factory):
    write_site(outside := tmp_path_factory.mktemp("outside"), PLAIN)
    ladder = f"format: 1\nlike: {outside}/ladder.yaml\n".encode()
    assert "outside their folder" in refusal(forged(sound, {"ladder.yaml": ladder}), tmp_path)


def test_the_values_are_stale_even_if_the_mark_was_taken_out(sound, tmp_path):
    (tmp_path / "a").write_bytes(forged(sound, {"state/retained.stale": None}))
    restore(tmp_path / "a", tmp_path / "new")
    assert (tmp_path / "new/state/retained.stale").exists()


def test_the_command_refuses_a_folder_that_is_not_empty(sound, tmp_path):
    (tmp_path / "a").write_bytes(sound)
    done = wayside("restore", tmp_path / "a", tmp_path)
    assert done.returncode == 1 and f"is not restored: {tmp_path} is not empty" in done.stderr
    assert list(tmp_path.iterdir()) == [tmp_path / "a"]
