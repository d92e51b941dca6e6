"""The service behind a map's `opcua` key."""

import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib.util import find_spec
from typing import Any, Self

from wayside.files.network import LOOPBACK, Endpoint
from wayside.files.ports import cannot_listen
from wayside.opcua.settings import OpcUa

_CHECK_FILES = "from wayside.opcua.certificates import check_files; check_files()"


@dataclass(frozen=True, kw_only=True)
class OpcUaService(OpcUa):
    """The OPC UA server."""

    def cannot_start(self) -> str:
        if not all(map(find_spec, ("asyncua", "argon2", "cryptography"))):
            return "the map asks for OPC UA, which needs: pip install 'wayside[opcua]'"
        return self._fault_of_files() or cannot_listen("OPC UA", self.listen)

    def _fault_of_files(self) -> str:
        """Another process reads them, so that the scan's holds neither the key nor the library."""
        if not (self.certificate or self.clients):
            return ""
        paths = [self.certificate or "", self.private_key or "", *(self.clients or ())]
        checked = subprocess.run([sys.executable, "-Pc", _CHECK_FILES, *paths], capture_output=True)
        if not checked.returncode:
            return ""
        said = checked.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        return f"OPC UA cannot start: {said or 'its certificates could not be checked'}"

    def on_loopback(self, port_for: Callable[[int], int]) -> Self | None:
        """It has a certificate of its own, so that no client takes it for the real one."""
        if not (port := port_for(self.listen.port)):
            return None
        return replace(
            self, listen=Endpoint(LOOPBACK, port), certificate=None, private_key=None, clients=None
        )

    async def serve(self, controller: Any) -> None:
        from wayside.opcua.bridge import serve  # only the services process needs it

        await serve(controller, self)
