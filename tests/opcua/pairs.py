"""Certificates and keys, made as a user would make them."""

import subprocess

from tests.bench import system_program


def make_pair(folder, name, kind="rsa:2048", *more, uri=True, made=""):
    """The paths of the certificate and its key."""
    certificate, key = folder / f"{name}.pem", folder / f"{name}-key.pem"
    words = ["req", "-x509", "-nodes", "-newkey", kind, "-subj", f"/CN={name}", *more]
    words += ["-addext", f"subjectAltName=URI:urn:{name}"] * uri
    words += [
        "-addext",
        "keyUsage=digitalSignature,nonRepudiation,keyEncipherment,dataEncipherment,keyCertSign",
    ]
    words += ["-out", certificate, "-keyout", key]
    before = [system_program("faketime"), made] if made else []
    subprocess.run([*before, system_program("openssl"), *words], check=True, capture_output=True)
    return certificate, key
