"""Run mypy (strict) and the import contracts of ``pyproject.toml`` on the source.

Neither tool can follow the mapping of top-level folders into ``kneser.*``, so both run on a copy
with the folders nested. Arguments, if any, limit mypy to those paths of the copy.

The contracts count every import: at the top of a file, inside a function, for type checking only,
in a stub and in Cython. So a cycle fails the check wherever its imports stand.
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VIEW = ROOT / "build" / "view"
LAYERS = ["lpcore", "triangulation", "surfaces", "angles", "recognition"]

IMPORT = re.compile(r"^ *((?:from \S+ )?c?import (?:\([^)]*\)|[\w.*, ]+))(?: *#.*)?$", re.MULTILINE)


def expose_imports(package: Path) -> None:
    """Copy the imports of Cython files and their stubs into .py files, which the linter reads."""
    for pattern in "*.pyx", "*.pxd", "_[!_]*.pyi":
        for source in package.rglob(pattern):
            with source.with_suffix(".py").open("a") as module:
                for statement in IMPORT.findall(source.read_text()):
                    print(statement.replace("cimport ", "import "), file=module)


def run(tool: str, *arguments: str) -> int:
    command = [Path(sys.executable).with_name(tool), *arguments]
    return subprocess.run(command, cwd=VIEW, check=False).returncode


def main() -> int:
    skip = shutil.ignore_patterns("__pycache__", "*.so")
    shutil.rmtree(VIEW / "kneser", ignore_errors=True)
    shutil.copytree(ROOT / "kneser", VIEW / "kneser", ignore=skip)
    for layer in LAYERS:
        shutil.copytree(ROOT / layer, VIEW / "kneser" / layer, ignore=skip)
    shutil.copy(ROOT / "pyproject.toml", VIEW)
    types = run("mypy", *(sys.argv[1:] or ["kneser"]))
    expose_imports(VIEW / "kneser")
    return max(types, run("lint-imports", "--no-logo", "--no-cache"))


if __name__ == "__main__":
    sys.exit(main())
