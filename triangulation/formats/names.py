"""The names of the formats, and the suffixes of the files that hold them."""

import os
import re

KNOT_FORMATS = ("pd", "dt", "gauss", "braid", "knot-signature")

#: Formats that take one line for each triangulation or link.
LINE_FORMATS = ("signature", "dehydration", *KNOT_FORMATS)

#: Formats that take a whole file: Regina's, SnapPea's, PLink's, and a gluing table.
DOCUMENT_FORMATS = ("rga", "tri", "plink", "gluings")

FORMATS = (*LINE_FORMATS, *DOCUMENT_FORMATS)

#: The format that each suffix implies. With None, the content decides.
SUFFIXES: dict[str, str | None] = {
    ".rga": "rga",
    ".tri": "tri",
    ".lnk": "plink",
    ".pd": "pd",
    ".dt": "dt",
    ".gauss": "gauss",
    ".braid": "braid",
    **dict.fromkeys([".txt", ".csv", ".tsv", ".sig", ".sigs", ".isosig", ".dat", ".list"]),
}

_COMPRESSED = re.compile(r"\.(?:gz|bz2|xz|zst)$", re.IGNORECASE)


def suffix_of(name: str) -> str:
    """The suffix of a file to write, in lower case, looking past a final ``.gz``."""
    return os.path.splitext(name.lower().removesuffix(".gz"))[1]


def input_suffix(name: str) -> str:
    """The suffix of a file to read, looking past that of any compression."""
    return suffix_of(_COMPRESSED.sub("", name))


def looks_like_path(text: str) -> bool:
    """Whether a string has a slash, or the suffix of a file that can be read."""
    has_suffix = suffix_of(text) in SUFFIXES or _COMPRESSED.search(text[-5:]) is not None
    return "\n" not in text and ("/" in text or has_suffix)
