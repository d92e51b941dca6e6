"""Started by the bridge, with the numbers of its end of the line and of the open port."""

import os
import signal
import socket
import sys
from contextlib import suppress

from wayside.files.processes import end_with_parent

# It must not keep the port from the next controller, even if it is too busy to see that the line has closed.
end_with_parent()
signal.signal(signal.SIGINT, signal.SIG_IGN)
with suppress(OSError):
    os.nice(5)  # the record, the panel and Modbus come first

from wayside.opcua.server.process import main  # noqa: E402 (loading is its heaviest work)

main(*(socket.socket(fileno=int(number)) for number in sys.argv[1:]))
