"""Run mypy (strict) and the layer check on the source.

Neither tool can follow the mapping of top-level folders into ``kneser.*``, so both run on a copy
with the folders nested. Arguments, if any, limit mypy to those paths of the copy.
"""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VIEW = ROOT / "build" / "view"
LAYERS = ["lpcore", "triangulation", "surfaces", "angles", "recognition"]


def main() -> int:
    skip = shutil.ignore_patterns("__pycache__", "*.so")
    shutil.rmtree(VIEW / "kneser", ignore_errors=True)
    shutil.copytree(ROOT / "kneser", VIEW / "kneser", ignore=skip)
    for layer in LAYERS:
        shutil.copytree(ROOT / layer, VIEW / "kneser" / layer, ignore=skip)
    shutil.copy(ROOT / "pyproject.toml", VIEW)
    tools = Path(sys.executable).parent
    commands = [
        [tools / "mypy", *(sys.argv[1:] or ["kneser"])],
        [tools / "lint-imports", "--no-logo"],
    ]
    return max(subprocess.run(command, cwd=VIEW, check=False).returncode for command in commands)


if __name__ == "__main__":
    sys.exit(main())
