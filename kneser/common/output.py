"""Opening the files that users name for results."""

import gzip
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, cast

from kneser.common.atomic import atomic_write


def is_compressed(path: str | os.PathLike[str]) -> bool:
    """Whether the name asks for gzip."""
    return os.fsdecode(path).lower().endswith(".gz")


@contextmanager
def open_output(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """As `atomic_write`, but compressing if the name ends in ``.gz``."""
    with atomic_write(path) as file:
        if is_compressed(path):
            with gzip.GzipFile("", "wb", 6, file, mtime=0) as packed:
                yield cast(BinaryIO, packed)
        else:
            yield file
