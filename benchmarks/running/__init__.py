"""What the benchmarks of a running controller share. They use the tests' device, master and controller."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))
