"""``python check FILE...``, wherever this folder is and whatever it is called."""

import importlib
import importlib.util
import sys
from pathlib import Path

if __name__ == "__main__":
    if sys.hexversion < 0x030B0000:
        sys.exit("the checker needs Python 3.11 or later")
    # Python runs a folder as a script, so make it a package before its modules import each other.
    spec = importlib.util.spec_from_file_location("check", Path(__file__).with_name("__init__.py"))
    if spec is None:
        sys.exit("the checker's folder is incomplete")
    sys.modules["check"] = importlib.util.module_from_spec(spec)
    sys.exit(importlib.import_module("check.command").main())
