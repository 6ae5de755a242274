"""``python -m kneser`` is the ``kneser`` command."""

import sys

from kneser.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
