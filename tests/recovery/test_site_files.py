"""A restored site has the same checksums, and needs none of the old paths."""

import os
import shutil
import stat

import pytest

from tests.recovery.sites import PLAIN, checksums, keep, restored_site, write_site
from tests.sim.ground import ROOT
from wayside.record.program_snapshot import pack_program
from wayside.recovery.backup import back_up
from wayside.recovery.errors import RecoveryError
from wayside.recovery.restore import restore
from wayside.runtime import rollback_note
from wayside.runtime.rollback_note import RollbackNote
from wayside.runtime.stored_site import load_stored

BLOCK = (
    "format: 1\ninputs: [X]\noutputs: [Y]\nparameters: {C: ../tables/c.csv}\nrungs: [{coil: Y, when: X}]\n"
)
SCATTERED = {
    "logic/base.yaml": """format: 1
about: Straße
inputs: [A]
outputs: [Q]
parameters: {HOLD: 1s, CURVE: ROOT/tables/c.csv}
tables:
  KINDS: one two
  USES: |
    use | file
    U   | ../blocks/two.yaml
rungs:
  - {about: "é→", block: B, type: '..\\blocks\\one.yaml', with: {X: A}}
  - for name in $KINDS: [{block: K_$name, type: ../blocks/$name.yaml, with: {X: A}}]
  - for USES: [{block: $use, type: $file, with: {X: A}}]
  - {coil: Q, when: B.Y, release: HOLD}
""",
    "logic/site.yaml": "format: 1\nlike: base.yaml\n",
    "blocks/one.yaml": BLOCK,
    "blocks/two.yaml": BLOCK.replace("when: X", "when: not X"),
    "tables/c.csv": "x,y\n0,0\n1,7\n",
    "tables/other.csv": "x,y\n0,0\n1,8\n",
    "maps/base.yaml": """format: 1
parameters:
  HOLD: 2s
devices: {d: {host: 127.0.0.1, unit: 1, profile: ../profile.yaml}}
inputs: {A: {device: d, discrete_input: 0}}
outputs: {Q: {device: d, coil: 0}}
panel: {token: {file: ROOT/keys/token}}
mqtt: {node: n, host: 127.0.0.1, username: u, password: {env: MILL_PASSWORD}, tls: {ca: ../keys/gone.pem}}
""",
    "maps/site.yaml": "format: 1\nlike: base.yaml\n",
    "profile.yaml": "format: 1\nsingle_writes: true\n",
    "keys/token": "the token of the panel\n",
}


def round_trip(state, to):
    made = back_up(state, to.with_suffix(".tar.gz"))
    return made, restore(to.with_suffix(".tar.gz"), to)


def test_a_plain_site_comes_back_as_it_was_written_and_for_its_owner_alone(tmp_path):
    write_site(tmp_path, PLAIN | {"state/opcua-key.pem": "key", "state/summaries.sqlite": ""})
    keep(tmp_path / "state", tmp_path / "ladder.yaml", tmp_path / "map.yaml")
    umask = os.umask(0)
    try:
        made, _ = round_trip(tmp_path / "state", new := tmp_path / "new")
    finally:
        os.umask(umask)
    assert not (made.difference or made.manifest.left_out)
    assert sorted(each.name for each in new.iterdir()) == ["io_map.yaml", "ladder.yaml", "state", "token"]
    assert [(new / name).read_text() for name in ("ladder.yaml", "io_map.yaml", "token")] == [*PLAIN.values()]
    assert {each.name for each in (new / "state").iterdir()} == {"logic", "opcua-key.pem", "retained.stale"}
    everything = [new, new.with_suffix(".tar.gz"), *new.rglob("*")]
    assert {stat.S_IMODE(each.stat().st_mode) for each in everything} == {0o600, 0o700}


@pytest.mark.parametrize("name", ["base.yaml", "site.yaml"])
def test_scattered_files_and_set_values_come_back_twice_over(tmp_path, monkeypatch, name):
    write_site(old := tmp_path / "old", SCATTERED)
    monkeypatch.chdir(old / "logic")
    logic = keep(old / "state", name, f"../maps/{name}", hold="3s", CURVE="../tables/other.csv")
    monkeypatch.chdir(tmp_path)
    assert not back_up(old / "state", tmp_path / "a.tar.gz").difference
    (old / "blocks/two.yaml").write_text(BLOCK)
    for new in (tmp_path / "new", tmp_path / "newer"):
        made, restored = round_trip(old / "state", new)
        assert bool(made.difference) == (new.name == "new")
        secret, file = restored.manifest.left_out
        assert "MILL_PASSWORD" in secret and "gone.pem is not in the backup" in file
        shutil.rmtree(old)
        site = restored_site(new)
        assert checksums(site) == checksums(logic) and "--set" not in restored.command
        assert site.io_map.panel.token.reveal() == "the token of the panel"
        keep(new / "state", new / "ladder.yaml", new / "io_map.yaml")
        old = new


def test_a_set_value_that_the_map_cannot_hold_is_in_the_command(tmp_path):
    write_site(tmp_path, PLAIN | {"map.yaml": PLAIN["map.yaml"] + "parameters: {}\n"})
    keep(tmp_path / "state", tmp_path / "ladder.yaml", tmp_path / "map.yaml", T="5 s")
    assert round_trip(tmp_path / "state", tmp_path / "new")[1].command.endswith(" --set 'T=5 s'")


def test_a_file_system_that_shows_files_to_others_gets_no_byte(tmp_path, monkeypatch):
    write_site(tmp_path, PLAIN)
    keep(tmp_path / "state", tmp_path / "ladder.yaml", tmp_path / "map.yaml")
    (stick := tmp_path / "stick").mkdir()
    real_open = os.open

    def open_as_on_fat(path, flags, *more, **options):
        opened = real_open(path, flags, *more, **options)
        if flags & os.O_CREAT:
            os.fchmod(opened, 0o755)
        return opened

    monkeypatch.setattr(os, "open", open_as_on_fat)
    with pytest.raises(RecoveryError, match="cannot keep a file from other users"):
        back_up(tmp_path / "state", stick / "a.tar.gz")
    assert not list(stick.iterdir())


def test_only_an_earlier_backup_is_replaced(tmp_path):
    write_site(tmp_path, PLAIN)
    keep(state := tmp_path / "state", tmp_path / "ladder.yaml", tmp_path / "map.yaml")
    back_up(state, earlier := tmp_path / "a.tar.gz")
    earlier.chmod(0o644)
    back_up(state, earlier)
    assert stat.S_IMODE(earlier.stat().st_mode) == 0o600
    with pytest.raises(RecoveryError, match="is no backup"):
        back_up(state, tmp_path / "ladder.yaml")


def test_a_damaged_record_is_told_and_costs_nothing_else(tmp_path):
    write_site(tmp_path, PLAIN | {"state/record.sqlite": "no database" * 500})
    keep(tmp_path / "state", tmp_path / "ladder.yaml", tmp_path / "map.yaml")
    made, _ = round_trip(tmp_path / "state", tmp_path / "new")
    assert "the record is left out" in made.damage[0] and not list(tmp_path.glob("new/state/record*"))


def test_a_release_with_other_circuits_and_profiles_gives_the_same_logic(tmp_path, monkeypatch):
    for folder in ("ladder/circuits", "ladder/tables", "io_maps/profiles"):
        shutil.copytree(ROOT / folder, tmp_path / "old" / folder)
    profile = next((tmp_path / "old/io_maps/profiles").glob("*.yaml"))
    profile.write_text("format: 1\nsingle_writes: true\n")
    (tmp_path / "old/ladder/circuits/route.yaml").write_text(BLOCK.replace("c.csv", "uncalibrated.csv"))
    ladder = PLAIN["ladder.yaml"].replace(
        "rungs: [", "rungs: [{block: B, type: 'wayside:route', with: {X: A}}, "
    )
    io_map = PLAIN["map.yaml"].replace("unit: 1", f"unit: 1, profile: 'wayside:{profile.stem}'")
    write_site(tmp_path, PLAIN | {"ladder.yaml": ladder, "map.yaml": io_map})
    with monkeypatch.context() as old_release:
        for module in ("language.library", "modbus.profiles", "recovery.site_check"):
            old_release.setattr(f"wayside.{module}.shipped_root", lambda: tmp_path / "old")
        logic = keep(tmp_path / "state", tmp_path / "ladder.yaml", tmp_path / "map.yaml")
        back_up(tmp_path / "state", tmp_path / "a.tar.gz")
    shutil.rmtree(tmp_path / "old")
    assert restore(tmp_path / "a.tar.gz", tmp_path / "new").uses_copies
    assert round_trip(tmp_path / "state", tmp_path / "later")[1].uses_copies
    for each in ("new", "later"):
        assert checksums(restored_site(tmp_path / each)) == checksums(logic)


SHIPPED = [
    each.name for each in sorted(ROOT.glob("io_maps/*.yaml")) if (ROOT / "ladder" / each.name).exists()
]


@pytest.mark.long
@pytest.mark.parametrize("name", SHIPPED)
def test_every_shipped_site_comes_back_with_its_layout(tmp_path, name):
    logic = keep(tmp_path / "state", ROOT / "ladder" / name, ROOT / "io_maps" / name)
    round_trip(tmp_path / "state", new := tmp_path / "new")
    site = restored_site(new)
    assert checksums(site) == checksums(logic)
    for service in site.io_map.services.values():
        assert all(each.is_file() and new in each.resolve().parents for each in service.files())


def test_a_backup_after_a_restore_and_a_rollback_has_the_secrets_of_the_new_pc(tmp_path):
    old, new, third = tmp_path / "old", tmp_path / "new", tmp_path / "third"
    write_site(old, PLAIN | {"map.yaml": PLAIN["map.yaml"].replace("file: token", "file: ROOT/token")})
    earlier = keep(old / "state", old / "ladder.yaml", old / "map.yaml", T="2s")
    keep(old / "state", old / "ladder.yaml", old / "map.yaml")
    round_trip(old / "state", new)
    shutil.rmtree(old)
    running = keep(new / "state", new / "ladder.yaml", new / "io_map.yaml")
    rolled_back = earlier._replace(snapshot=pack_program(load_stored(earlier, running)))
    rollback_note.write(new / "state", RollbackNote(rolled_back, "ann"))
    made, _ = round_trip(new / "state", third)
    shutil.rmtree(new)
    site = restored_site(third)
    assert checksums(site) == checksums(earlier) and not made.manifest.left_out
    assert site.io_map.panel.token.file.read_text() == PLAIN["token"]


def test_a_backup_that_would_fill_the_disk_is_refused_before_it_writes(tmp_path, monkeypatch):
    write_site(tmp_path, PLAIN)
    keep(tmp_path / "state", tmp_path / "ladder.yaml", tmp_path / "map.yaml")
    with (tmp_path / "state/record.sqlite").open("wb") as record:
        record.truncate(10**8)
    before, usage = set(tmp_path.iterdir()), shutil.disk_usage(tmp_path)._replace(free=15 * 10**7)
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: usage)
    with pytest.raises(RecoveryError, match=r"needs 205,000,000 bytes .* has 150,000,000 free"):
        back_up(tmp_path / "state", tmp_path / "a")
    assert set(tmp_path.iterdir()) == before
