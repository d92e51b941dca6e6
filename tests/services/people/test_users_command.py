import json
import os
import pty
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from typer.testing import CliRunner

from tests.services.people.crew import NAMES, PASSWORD, add_crew
from wayside.cli.app import build
from wayside.runtime.state_folder import keep_simulation_apart
from wayside.services.people import managing
from wayside.services.people.caller import Role
from wayside.services.people.passwords import is_password
from wayside.services.people.users_file import read_users


def users(*words, typed=f"{PASSWORD}\n"):
    done = CliRunner().invoke(build("users"), ["users", *map(str, words)], typed, catch_exceptions=False)
    return done.exit_code, done.output


def test_a_user_is_added_changed_listed_and_removed(tmp_path):
    state = tmp_path / "state"
    assert users("add", state, "Ann", "--role", "Operator") == (
        0,
        f"ann is an operator, in the new folder {state}\n",
    )
    assert [each.name for each in state.iterdir()] == ["users.json"]
    assert (state.stat().st_mode & 0o777, (state / "users.json").stat().st_mode & 0o777) == (0o700, 0o600)
    assert is_password(PASSWORD, read_users(state).by_name["ann"].password_hash)
    assert users("role", state, "ann", "--role", "viewer") == (0, "ann is a viewer\n")
    assert users("password", state, "ann", typed="\ufeff from a Windows file \r\nmore")[0] == 0
    assert is_password(" from a Windows file ", read_users(state).by_name["ann"].password_hash)
    assert users("list", state) == (0, "ann  viewer\n")
    assert json.loads(users("list", state, "--json")[1]) == [{"name": "ann", "role": "viewer"}]
    keep_simulation_apart(state, simulate=True)  # users alone do not make it a real site's
    assert users("remove", state, "ann") == (0, "ann is removed\n")
    assert users("list", state) == (0, "there are no users\n")


@pytest.mark.parametrize(
    ("words", "typed", "why"),
    [
        ("add new --role viewer", "short\n", "10 to 1000 characters"),
        ("add new --role viewer", "", "10 to 1000 characters"),
        ("add new --role viewer", "abcdefg" * 200, "10 to 1000 characters"),
        ("add new --role viewer", "121212121212", "different characters"),
        ("add new --role viewer", "Zw\xf6lf Boxk\xe4mpfer".encode("latin-1"), "UTF-8"),
        ("add control-room --role viewer", "Control-Room", "cannot be the user's name"),
        ("add olga --role viewer", PASSWORD, "already"),
        ("add token --role viewer", PASSWORD, "another meaning"),
        ("add a:b --role viewer", PASSWORD, "cannot be a user's name"),
        ("add new", PASSWORD, "needs a role"),
        ("add new --role boss", PASSWORD, "'viewer', 'operator', 'engineer'"),
        ("add new a-password-here --role viewer", PASSWORD, "extra argument"),
        ("remove olgaa", "", "olga"),
        ("remove", "", "needs a name"),
        ("password olga --role viewer", PASSWORD, "takes no role"),
    ],
    ids=lambda part: str(part)[:25],
)
def test_bad_input_is_refused_and_changes_nothing(tmp_path, words, typed, why):
    add_crew(tmp_path)
    before, (action, *rest) = (tmp_path / "users.json").read_bytes(), words.split()
    status, output = users(action, tmp_path, *rest, typed=typed)
    assert status and why in output
    assert (tmp_path / "users.json").read_bytes() == before


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ('"format": 1', '"format": 2', "needs a later wayside"),
        ("}", "", "is damaged"),
        ('"viewer"', '"boss"', "is damaged"),
        ("m=19456", "m=19456000", "is damaged"),
    ],
)
def test_a_file_that_cannot_be_read_is_not_written_over(tmp_path, old, new, why):
    add_crew(tmp_path)
    file = tmp_path / "users.json"
    file.write_text(text := file.read_text().replace(old, new))
    status, output = users("remove", tmp_path, "olga")
    assert status == 1 and why in output and "$argon2" not in output
    assert file.read_text() == text


def test_changes_at_the_same_time_are_all_kept(tmp_path):
    add_crew(tmp_path)
    with ThreadPoolExecutor() as threads:
        list(threads.map(lambda name: managing.remove_user(tmp_path, name), NAMES.values()))
    assert read_users(tmp_path).by_name == {}


def test_what_root_writes_is_left_to_the_controllers_user(tmp_path, monkeypatch):
    owner, runner = (os.getuid(),) * 2 if os.getuid() else (1234, 4321)  # only root can give files away
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    os.chown(tmp_path, owner, -1)
    managing.add_user(state := tmp_path / "hut" / "state", "ann", Role.VIEWER, PASSWORD)
    assert {each.stat().st_uid for each in tmp_path.rglob("*")} == {owner}
    (state / "lock").touch()
    os.chown(state / "lock", runner, -1)  # it runs as one of the folder's group
    managing.set_role(state, "ann", Role.OPERATOR)
    assert (state / "users.json").stat().st_uid == runner


def test_another_user_cannot_leave_a_file_that_the_controller_cannot_read(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    (tmp_path / "lock").touch()
    status, output = users("add", tmp_path, "ann", "--role", "viewer")
    assert status == 1 and "or with sudo" in output and not (tmp_path / "users.json").exists()


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(file):
        raise OSError(28, "No space left on device")

    add_crew(tmp_path)
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match="No space"):
        managing.set_role(tmp_path, "vic", Role.ENGINEER)
    assert read_users(tmp_path).by_name["vic"].role is Role.VIEWER
    assert [each.name for each in tmp_path.iterdir()] == ["users.json"]


@pytest.mark.long
@pytest.mark.parametrize(("again", "status"), [(PASSWORD, 0), ("another password", 1)])
def test_a_terminal_asks_twice_and_shows_nothing(tmp_path, again, status):
    ours, theirs = pty.openpty()
    words = [sys.executable, "-m", "wayside", "users", "add", tmp_path, "ann", "--role", "viewer"]
    ends = {"stdin": theirs, "stdout": theirs, "stderr": theirs}
    with subprocess.Popen(words, **ends, start_new_session=True) as process:
        shown = b""
        for prompt, answer in ((b"for ann: ", PASSWORD), (b"again: ", again)):
            while prompt not in shown:
                shown += os.read(ours, 1000)
            os.write(ours, f"{answer}\n".encode())
        assert process.wait(60) == status
    assert b"Boxk" not in shown + os.read(ours, 1000)
    assert len(read_users(tmp_path).by_name) == 1 - status
    os.close(ours)
    os.close(theirs)
