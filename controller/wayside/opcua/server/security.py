"""The endpoints that are offered, and who is let in on which."""

from asyncua import ua
from asyncua.common.utils import ServiceError
from asyncua.crypto import security_policies as policies
from asyncua.crypto.security_policies import SecurityPolicy, SecurityPolicyFactory
from asyncua.crypto.uacrypto import x509_from_der
from cryptography.hazmat.primitives.serialization import load_pem_private_key

from wayside.opcua.certificates import fingerprint, weakness
from wayside.opcua.messages import Setup
from wayside.opcua.server.nodes import NAMESPACE

_ENCRYPTED, _PLAIN = ua.MessageSecurityMode.SignAndEncrypt, ua.MessageSecurityMode.None_
# The weakest first. Signing alone is not offered, since it would show the plant to whoever listens.
_POLICIES = (
    policies.SecurityPolicyBasic256Sha256,
    policies.SecurityPolicyAes128Sha256RsaOaep,
    policies.SecurityPolicyAes256Sha256RsaPss,
)
_MAX_SECRET_BYTES = 8192
_TRANSPORT = "http://opcfoundation.org/UA-Profile/Transport/uatcp-uasc-uabinary"


def is_encrypted(channel: SecurityPolicy) -> bool:
    return bool(channel.Mode == _ENCRYPTED)


class Security:
    """A channel with no security can always be opened, since that is how clients ask for the endpoints."""

    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self.allows_anonymous = setup.listen.is_loopback
        self.allows_plain = self.allows_anonymous and setup.clients is None
        certificate, key = (
            x509_from_der(setup.identity.certificate),
            load_pem_private_key(setup.identity.key, None),
        )
        self.factories = [SecurityPolicyFactory(each, _ENCRYPTED, certificate, key) for each in _POLICIES]
        self.factories.append(SecurityPolicyFactory(policies.SecurityPolicyNone, _PLAIN, certificate))

    def endpoints(self) -> list[ua.EndpointDescription]:
        setup, url = self._setup, f"opc.tcp://{self._setup.listen}"
        server = ua.ApplicationDescription(
            ApplicationUri=setup.identity.application_uri,
            ProductUri=NAMESPACE,
            ApplicationName=ua.LocalizedText(f"wayside {setup.title}"),
            ApplicationType=ua.ApplicationType.Server,
            DiscoveryUrls=[url],
        )

        def endpoint(uri: str, mode: ua.MessageSecurityMode, level: int) -> ua.EndpointDescription:
            tokens = [ua.UserTokenPolicy("anonymous", ua.UserTokenType.Anonymous)] * self.allows_anonymous
            if mode == _ENCRYPTED:
                tokens.append(
                    ua.UserTokenPolicy("username", ua.UserTokenType.UserName, SecurityPolicyUri=uri)
                )
            return ua.EndpointDescription(
                url, server, setup.identity.certificate, mode, uri, tokens, _TRANSPORT, level
            )

        plain = [endpoint(policies.SecurityPolicyNone.URI, _PLAIN, 0)] * self.allows_plain
        return plain + [endpoint(each.URI, _ENCRYPTED, level) for level, each in enumerate(_POLICIES, 1)]

    def against_client(self, channel: SecurityPolicy) -> str:
        """Why the certificate with which a client has opened this channel is refused; empty if it is not."""
        if not is_encrypted(channel):
            return ""
        certificate, clients = x509_from_der(channel.peer_certificate), self._setup.clients
        why = weakness(certificate)
        if not why and clients is not None and fingerprint(certificate) not in clients:
            why = "it is not under 'clients'"
        return why and f"the certificate with SHA-256 {fingerprint(certificate)}: {why}"


def password_in(token: ua.UserNameIdentityToken, channel: SecurityPolicy, nonce: bytes) -> str:
    """The channel is encrypted, and the password may be once more. Raises ServiceError."""
    secret = token.Password or b""
    try:
        if token.EncryptionAlgorithm:
            if (
                token.EncryptionAlgorithm != channel.AsymmetricEncryptionURI
                or len(secret) > _MAX_SECRET_BYTES
            ):
                raise ValueError
            plain = channel.asymmetric_cryptography.decrypt(secret)
            secret = plain[4 : 4 + int.from_bytes(plain[:4], "little")]
            if not secret.endswith(nonce):
                raise ValueError
            secret = secret.removesuffix(nonce)
        return secret.decode()
    except ValueError:
        raise ServiceError(ua.StatusCodes.BadIdentityTokenInvalid) from None
