"""The names of the formats, and the suffixes of the files that hold them."""

import os

KNOT_FORMATS = ("pd", "dt", "gauss", "braid", "knot-signature")

#: Formats that take one line for each triangulation or link.
LINE_FORMATS = ("signature", "dehydration", *KNOT_FORMATS)

#: Formats that take a whole file: Regina's, SnapPea's, and a gluing table.
DOCUMENT_FORMATS = ("rga", "tri", "gluings")

FORMATS = (*LINE_FORMATS, *DOCUMENT_FORMATS)

#: The format that each suffix implies. With None, the content decides.
SUFFIXES: dict[str, str | None] = {
    ".rga": "rga",
    ".tri": "tri",
    ".pd": "pd",
    ".dt": "dt",
    ".gauss": "gauss",
    ".braid": "braid",
    **dict.fromkeys([".txt", ".csv", ".tsv", ".sig", ".sigs", ".isosig", ".dat", ".list"]),
}


def suffix_of(name: str) -> str:
    """The suffix of a file name in lower case, looking past a final ``.gz``."""
    return os.path.splitext(name.lower().removesuffix(".gz"))[1]


def names_file(text: str) -> bool:
    """Whether a string is taken for the name of a file."""
    has_suffix = suffix_of(text) in SUFFIXES or text.endswith(".gz")
    return "\n" not in text and ("/" in text or has_suffix)
