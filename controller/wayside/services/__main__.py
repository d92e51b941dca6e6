"""Started by the scan process, with the number of its end of the channel."""

import socket
import sys

from wayside.services.process import main

sys.exit(main(socket.socket(fileno=int(sys.argv[1]))))
