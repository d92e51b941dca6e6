"""The panel's certificate and key: whether they can be used, and for how long."""

import ssl
import stat
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple, NoReturn

from wayside.site.panel import PanelTls

WARN_BEFORE = timedelta(days=14)
_MAX_BYTES = 1024 * 1024
_ADVICE = "use RSA of 2048 bits or more, or an elliptic curve, and SHA-256"
_REASONS = {
    "KEY_VALUES_MISMATCH": "{key} is not the key of {certificate}",
    "KEY_TYPE_MISMATCH": "{key} is not the key of {certificate}",
    "NO_CERTIFICATE_ASSIGNED": "{key} is not the key of {certificate}",
    "EE_KEY_TOO_SMALL": f"the key of {{certificate}} is too weak: {_ADVICE}",
    "CA_KEY_TOO_SMALL": f"an authority in {{certificate}} has too weak a key: {_ADVICE}",
    "CA_MD_TOO_WEAK": f"{{certificate}} has too weak a signature: {_ADVICE}",
}


class OutOfReach(ValueError):
    """This machine or user cannot tell. The controller's may."""


class Certificate(NamedTuple):
    """One that can be served."""

    context: ssl.SSLContext
    path: Path
    begins: datetime
    ends: datetime

    def warning(self, now: datetime) -> str:
        """Empty while its dates are good. It is served in any case, and it is the browser that objects."""
        if now < self.begins:
            return f"{self.path} is not valid before {self.begins:%Y-%m-%d %H:%M} UTC"
        if now > self.ends - WARN_BEFORE:
            return f"{self.path} {'ran' if now > self.ends else 'runs'} out on {self.ends:%Y-%m-%d}"
        return ""

    def renewed(self, tls: PanelTls) -> "Certificate":
        """One that is out of date does not take the place of one that is not. Raises ValueError."""
        new, now = load_certificate(tls), datetime.now(UTC)
        if self.begins <= now <= self.ends and not new.begins <= now <= new.ends:
            raise ValueError(new.warning(now))
        return new


def load_certificate(tls: PanelTls) -> Certificate:
    """Raises ValueError, whose text holds nothing from the files."""
    try:
        from cryptography import x509
    except ImportError:
        raise OutOfReach("TLS needs cryptography, which the extra 'panel' installs") from None

    def refuse_passphrase() -> NoReturn:
        raise ValueError(f"{tls.private_key} has a passphrase: write it without one, with 'openssl pkey'")

    text, _ = _read(tls.certificate), _read(tls.private_key)
    try:
        own = x509.load_pem_x509_certificate(text)
    except (ValueError, x509.InvalidVersion):
        raise ValueError(f"{tls.certificate} is not a certificate in PEM form") from None
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    context.set_ciphers("@SECLEVEL=2:ECDHE+AESGCM:ECDHE+CHACHA20")  # whatever the system allows
    context.options |= ssl.OP_NO_RENEGOTIATION
    try:
        context.load_cert_chain(tls.certificate, tls.private_key, refuse_passphrase)
    except OSError as error:
        otherwise = "{key} is not a private key in PEM form, or {certificate} is damaged"
        why = _REASONS.get(getattr(error, "reason", ""), otherwise)
        raise ValueError(why.format(key=tls.private_key, certificate=tls.certificate)) from None
    return Certificate(context, tls.certificate, own.not_valid_before_utc, own.not_valid_after_utc)


def doubts(tls: PanelTls) -> list[str]:
    """What `wayside check` warns of. Raises ValueError if they can be read, and cannot be used."""
    try:
        found = [load_certificate(tls).warning(datetime.now(UTC))]
    except OutOfReach as why:
        return [f"the panel's certificate was not checked: {why}"]
    if tls.private_key.stat().st_mode & stat.S_IROTH:
        found.append(f"every user may read {tls.private_key}")
    return [each for each in found if each]


def _read(path: Path) -> bytes:
    try:
        found = path.stat()
        if not stat.S_ISREG(found.st_mode) or found.st_size > _MAX_BYTES:
            raise ValueError(f"{path} is not a file of at most 1 MB")
        return path.read_bytes()
    except OSError as error:
        raise OutOfReach(f"cannot read {path}: {error.strerror}") from None
