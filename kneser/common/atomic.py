"""Writing files so that a crash leaves the old content or the new, never a part."""

import errno
import io
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from kneser.common.errors import InvalidInput

FileName = str | os.PathLike[str]

#: The ways in which a write fails midway.
WRITE_FAULTS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EBADF)


class WriteFailed(InvalidInput, OSError):
    """A file cannot be written, at once or midway. ``errno`` says why."""


def is_write_fault(error: BaseException | None) -> bool:
    """Whether the error is a failed write: to one of our files, a temporary one or a stream."""
    return isinstance(error, OSError) and (
        type(error) is WriteFailed or error.errno in WRITE_FAULTS
    )


def write_failed(path: FileName, cause: OSError) -> WriteFailed:
    error = WriteFailed(f"cannot write {os.fspath(path)}: {cause.strerror}")
    error.errno = cause.errno
    return error


@contextmanager
def atomic_write(path: FileName) -> Iterator[BinaryIO]:
    """Open a binary file that replaces ``path`` when the block ends without an error."""
    if os.path.exists(path) and not os.path.isfile(path):  # a device or pipe cannot be replaced
        with io.BufferedWriter(_File(Path(path), path)) as file:
            yield file
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(6).hex()}.part")
    try:
        with io.BufferedWriter(_File(draft, path)) as file:
            yield file
            file.flush()
            with _blaming(path):
                os.fsync(file.fileno())
        with _blaming(path):
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
    finally:
        if draft.exists():
            draft.unlink()


class _File(io.FileIO):
    """A new file, whose own faults are told apart from those of the code that fills it."""

    def __init__(self, file: Path, shown: FileName) -> None:
        self._shown = shown
        with _blaming(shown):
            super().__init__(file, "w")

    def write(self, data: Any, /) -> int:
        with _blaming(self._shown):
            return super().write(data)


@contextmanager
def _blaming(path: FileName) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:  # the reader has had enough, which is no fault
        raise
    except OSError as error:
        raise write_failed(path, error) from error
