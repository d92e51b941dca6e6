"""The server's certificate and key, and the clients' certificates: reading, judging and making them."""

import ipaddress
import secrets
import socket
import sys
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import TypeVar

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from wayside.files.atomic import replace_file
from wayside.opcua.messages import Identity

T = TypeVar("T")
CERTIFICATE, KEY = "opcua-certificate.pem", "opcua-key.pem"  # in the state folder
_MIN_BITS, _MAX_BITS = 2048, 4096  # as every policy that is offered demands
_MAX_FILE_BYTES = 100_000
_PEM = b"-----BEGIN"


class BadCertificate(OSError):
    """A certificate or key that cannot be used. It is an OSError, since it keeps a port from opening."""


def weakness(certificate: x509.Certificate) -> str:
    """Why no current policy allows it; empty if all do."""
    try:
        public, digest = certificate.public_key(), certificate.signature_hash_algorithm
    except (UnsupportedAlgorithm, ValueError):
        return "its algorithm is not known"
    if not isinstance(public, rsa.RSAPublicKey):
        return "its key is not an RSA key"
    if not _MIN_BITS <= public.key_size <= _MAX_BITS:
        return f"its key has {public.key_size} bits, and needs {_MIN_BITS} to {_MAX_BITS}"
    if digest and digest.digest_size < hashes.SHA256.digest_size:
        return f"it is signed with {digest.name}, and needs SHA-256 or better"
    return ""


def fingerprint(certificate: x509.Certificate) -> str:
    return certificate.fingerprint(hashes.SHA256()).hex()


def read_clients(paths: Iterable[Path]) -> frozenset[str]:
    """Their fingerprints. Raises BadCertificate."""
    return frozenset(fingerprint(_read_certificate(path)) for path in paths)


def read_identity(certificate_path: Path, key_path: Path) -> Identity:
    """Raises BadCertificate."""
    certificate = _read_certificate(certificate_path)
    key = _read(key_path, "a private key with no password, as PEM or DER", _parse_key)
    if key.public_key() != certificate.public_key():
        raise BadCertificate(f"{key_path} is not the key of {certificate_path}")
    if not _application_uri(certificate):
        raise BadCertificate(f"{certificate_path} has no URI in its subjectAltName, which OPC UA needs")
    return _identity(certificate, key)


def own_identity(state: Path | None, host: str) -> Identity:
    """It is made once. A damaged one is never replaced, since clients trust it. Raises BadCertificate."""
    if state and (state / KEY).exists():
        return read_identity(state / CERTIFICATE, state / KEY)
    key = rsa.generate_private_key(65537, _MIN_BITS)
    certificate = _self_signed(key, host)
    identity = _identity(certificate, key)
    if state:
        try:
            _keep(state / CERTIFICATE, certificate.public_bytes(Encoding.PEM), 0o644)
            _keep(state / KEY, identity.key, 0o600)  # last, so that a power cut leaves no half of a pair
        except OSError as error:
            raise BadCertificate(f"its certificate cannot be kept in {state}: {error.strerror}") from None
    return identity


def check_files() -> None:
    """A command: its arguments are the certificate and its key, or two empty ones, and then the clients'."""
    certificate, key, *clients = sys.argv[1:]
    try:
        if certificate:
            read_identity(Path(certificate), Path(key))
        read_clients(map(Path, clients))
    except BadCertificate as why:
        sys.exit(str(why))


def _keep(path: Path, pem: bytes, mode: int) -> None:
    draft = path.with_suffix(".new")
    draft.touch(mode)
    replace_file(path, pem.decode(), draft)


def _read(path: Path, wanted: str, parse: Callable[[bytes], T]) -> T:
    try:
        if path.exists() and not path.is_file():  # a pipe would never answer
            raise ValueError
        with path.open("rb") as file:
            return parse(file.read(_MAX_FILE_BYTES))
    except OSError as error:
        raise BadCertificate(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, TypeError, UnsupportedAlgorithm, x509.InvalidVersion):
        raise BadCertificate(f"{path} is not {wanted}") from None


def _read_certificate(path: Path) -> x509.Certificate:
    certificate = _read(path, "a certificate, as PEM or DER", _parse_certificate)
    if why := weakness(certificate):
        raise BadCertificate(f"{path} cannot be used: {why}")
    return certificate


def _parse_certificate(data: bytes) -> x509.Certificate:
    return (x509.load_pem_x509_certificate if _PEM in data else x509.load_der_x509_certificate)(data)


def _parse_key(data: bytes) -> PrivateKeyTypes:
    load = serialization.load_pem_private_key if _PEM in data else serialization.load_der_private_key
    return load(data, None)


def _application_uri(certificate: x509.Certificate) -> str:
    try:
        names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except (x509.ExtensionNotFound, x509.DuplicateExtension, ValueError):
        return ""
    return next(iter(names.get_values_for_type(x509.UniformResourceIdentifier)), "")


def _identity(certificate: x509.Certificate, key: PrivateKeyTypes) -> Identity:
    return Identity(
        certificate.public_bytes(Encoding.DER),
        key.private_bytes(Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()),
        _application_uri(certificate),
        certificate.not_valid_after_utc,
    )


def _self_signed(key: rsa.RSAPrivateKey, host: str) -> x509.Certificate:
    """Its dates are fixed, since the clock may not be set yet and nobody is there to renew it."""
    machine = socket.gethostname().encode("ascii", "ignore").decode()[:50] or "localhost"
    name = x509.Name(
        [
            x509.NameAttribute(NameOID.COMMON_NAME, f"wayside@{machine}"),
            x509.NameAttribute(NameOID.ORGANIZATION_NAME, "wayside"),
        ]
    )
    uri = x509.UniformResourceIdentifier(f"urn:wayside:server:{secrets.token_hex(8)}")
    hosts = [each for each in dict.fromkeys((machine, host)) if each not in ("0.0.0.0", "::")]
    uses = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=True,
        data_encipherment=True,
        key_agreement=False,
        key_cert_sign=True,  # it signs itself
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    return (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
        .not_valid_before(datetime(2020, 1, 1, tzinfo=UTC))
        .not_valid_after(datetime(2100, 1, 1, tzinfo=UTC))
        .add_extension(x509.SubjectAlternativeName([uri, *map(_host_name, hosts)]), critical=False)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(uses, critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256())
    )


def _host_name(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ipaddress.ip_address(host))
    except ValueError:
        return x509.DNSName(host)
