"""A user of each role, and a clock that a test moves."""

import subprocess
from functools import cache

from tests.bench import system_program
from wayside.services.people.caller import Role
from wayside.services.people.passwords import hash_password
from wayside.services.people.users_file import User, Users, write_users

PASSWORD = "Zw\xf6lf Boxk\xe4mpfer"
NAMES = {Role.VIEWER: "vic", Role.OPERATOR: "olga", Role.ENGINEER: "eng"}
CURVE = ["ec", "-pkeyopt", "ec_paramgen_curve:prime256v1"]


@cache
def hashed():
    return hash_password(PASSWORD)


def add_crew(state):
    state.mkdir(exist_ok=True)
    write_users(state, Users({name: User(role, hashed()) for role, name in NAMES.items()}, "root"))


class Clock:
    now_s = 1000.0

    def __call__(self):
        return self.now_s


def certify(folder, name="panel", key=CURVE, days=100, lock=("-nodes",)):
    files = folder / f"{name}.pem", folder / f"{name}.key"
    words = ["req", "-x509", "-newkey", *key, *lock, "-days", str(days), "-subj", f"/CN={name}"]
    words += ["-addext", "subjectAltName=IP:127.0.0.1", "-out", files[0], "-keyout", files[1]]
    subprocess.run([system_program("openssl"), *words], check=True, capture_output=True)
    return files
