"""What `wayside run` turns into once it has read the files: see `launch.exec_scan_process`."""

import os
import pickle
import signal
import sys

import wayside.runtime.lean  # noqa: F401
from wayside.files.diagnostics import printable
from wayside.runtime.options import STOP_SIGNALS, exit_on_stop_signals
from wayside.runtime.run import run
from wayside.runtime.state_folder import CannotStart

exit_on_stop_signals()
signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
with os.fdopen(int(sys.argv[1]), "rb") as handed_over:
    packed, state, files, machine = pickle.load(handed_over)
try:
    run(packed, state, files=files, machine=machine)
except CannotStart as why:
    sys.exit(printable(f"wayside: {why}"))
