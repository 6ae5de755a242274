"""``python check FILE...``, wherever this folder is and whatever it is called."""

import gc
import importlib
import importlib.util
import signal
import sys
from pathlib import Path

# Everything but the last line runs in each process that --jobs starts, too.
if sys.hexversion < 0x030B0000:
    sys.exit("the checker needs Python 3.11 or later")
signal.signal(signal.SIGINT, signal.SIG_DFL)  # nothing is written, so Ctrl-C may end it at once
gc.set_threshold(1_000_000)  # tables hold no cycles, so looking for them often is wasted

# Python runs a folder as a script, so make it a package before its modules import each other.
spec = importlib.util.spec_from_file_location("check", Path(__file__).with_name("__init__.py"))
if spec is None:
    sys.exit("the checker's folder is incomplete")
sys.modules.setdefault("check", importlib.util.module_from_spec(spec))

if __name__ == "__main__":
    sys.exit(importlib.import_module("check.command").main())
