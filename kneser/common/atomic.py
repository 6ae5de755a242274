"""Writing files so that a crash leaves the old content or the new, never a part."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from kneser.common.errors import InvalidInput


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open a binary file that replaces ``path`` when the block ends without an error."""
    if os.path.exists(path) and not os.path.isfile(path):  # a device or pipe cannot be replaced
        with _create(Path(path), path) as file:
            yield file
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(6).hex()}.part")
    try:
        with _create(draft, path) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        if draft.exists():
            draft.unlink()


def _create(file: Path, shown: str | os.PathLike[str]) -> BinaryIO:
    try:
        return file.open("wb")
    except OSError as error:
        raise InvalidInput(f"cannot write {os.fspath(shown)}: {error.strerror}") from error
