"""The file of stored instances, which lets the benchmarks run without Regina and SnapPy.

After a header, each line is a JSON list: the family, its arguments, the seed and the instances.
"""

import functools
import json
from pathlib import Path

from kneser.common.atomic import atomic_write

PATH = Path(__file__).with_name("instances.jsonl")
HEADER = {
    "format": 1,
    "lines": ["family", "arguments", "seed", "instances"],
    "credit": "Made by bench/families.py with Regina, SnapPy and spherogram, in part from the "
    "closed census of Hodgson and Weeks, the cusped census of Callahan, Hildebrand, Weeks, "
    "Thistlethwaite and Burton, and the tables of Rolfsen and of Hoste and Thistlethwaite, "
    "as SnapPy ships them, and from Regina's example links.",
}


def frozen(value):
    """The value with tuples for lists, at every depth."""
    return tuple(map(frozen, value)) if isinstance(value, list | tuple) else value


@functools.cache
def stored():
    """The instances, by (family, arguments, seed)."""
    header, *lines = map(json.loads, PATH.read_text().splitlines())
    if header["format"] != HEADER["format"]:
        raise ValueError(f"{PATH} has format {header['format']}, not {HEADER['format']}")
    return {line[:3]: line[3] for line in frozen(lines)}


def add(entries):
    """Write these entries to the file, beside the others."""
    lines = [HEADER, *([*key, value] for key, value in sorted((stored() | entries).items()))]
    with atomic_write(PATH) as file:
        file.writelines(json.dumps(line, separators=(",", ":")).encode() + b"\n" for line in lines)
    stored.cache_clear()
