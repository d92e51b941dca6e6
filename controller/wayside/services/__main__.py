"""Started by the scan process, with the number of its end of the channel."""

import socket
import sys

import wayside.runtime.lean  # noqa: F401
from wayside.services.process import main

sys.exit(main(socket.socket(fileno=int(sys.argv[1]))))
