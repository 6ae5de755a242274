"""Map the top-level layer folders into the ``kneser`` package and compile their Cython."""

import os
import shutil
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

LAYERS = ["lpcore", "triangulation", "surfaces", "angles", "recognition"]
CIMPORT_ROOT = Path("build/pxd")

# Without contraction, floating-point heuristics choose alike on every processor.
C_FLAGS = ["-O3", "-g0", "-ffp-contract=off", "-fsigned-char"]

CHECKED = bool(os.environ.get("KNESER_BOUNDSCHECK"))
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "cdivision": True,
}


def sources(pattern: str) -> list[Path]:
    return sorted(path for layer in LAYERS for path in Path(layer).rglob(pattern))


def extensions() -> list[Extension]:
    for pxd in sources("*.pxd"):  # cimport looks for kneser/<layer>/
        copy = CIMPORT_ROOT / "kneser" / pxd
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(pxd, copy)
    modules = [
        Extension(
            ".".join(["kneser", *pyx.with_suffix("").parts]),
            [pyx.as_posix()],
            include_dirs=["."],
            depends=[header.as_posix() for header in sources("*.h")],
            extra_compile_args=C_FLAGS,
        )
        for pyx in sources("*.pyx")
    ]
    return cythonize(
        modules, build_dir="build", include_path=[str(CIMPORT_ROOT)], compiler_directives=DIRECTIVES
    )


nested = find_packages(include=[f"{layer}*" for layer in LAYERS])
setup(
    packages=[*find_packages(include=["kneser*"]), *(f"kneser.{name}" for name in nested)],
    package_dir={"kneser": "kneser", **{f"kneser.{layer}": layer for layer in LAYERS}},
    ext_modules=extensions(),
    options={"build_ext": {"parallel": os.cpu_count() or 1}},
)
