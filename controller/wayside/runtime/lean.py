"""Imported first by each of the two processes, to keep libraries that it never uses out of its memory."""

import sys
from importlib import import_module

# structlog loads these whenever they are installed, and the command line needs the first.
_EXTRAS = [name for name in ("rich", "greenlet") if name not in sys.modules]

sys.modules.update(dict.fromkeys(_EXTRAS))  # type: ignore[arg-type]  # None makes an import fail
import_module("structlog")
for _name in _EXTRAS:
    del sys.modules[_name]
