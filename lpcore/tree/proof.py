"""The store of a search tree's proof, whose tokens the tracer has written."""

from __future__ import annotations

from collections.abc import Iterator
from tempfile import SpooledTemporaryFile

#: Proofs move from memory to a temporary file at this size, in bytes.
SPOOL_SIZE = 1 << 24

#: A chunk ends with the piece that takes it past this size, in bytes.
CHUNK_SIZE = 500_000


class Tree:
    """A search tree, recorded in any order and read in preorder.

    It is the tokens of one walk, followed by the subtrees that the walk left open.
    Trees made by `sibling` share one temporary file.
    """

    __slots__ = ("_offset", "_rest", "_size", "_spool")

    def __init__(self, _spool: _Spool | None = None) -> None:
        self._spool = _spool or _Spool()
        self._offset = self._size = 0
        self._rest: list[Tree] = []

    def __reduce__(self) -> tuple[object, ...]:
        return _from_pieces, ([*self._pieces()],)

    def sibling(self) -> Tree:
        """A new, empty tree."""
        return Tree(self._spool)

    def record(self, tokens: bytes, left_open: int) -> list[Tree]:
        """Store a walk's tokens. Returns the trees in which to record its open subtrees."""
        self._offset, self._size = self._spool.file.seek(0, 2), len(tokens)
        self._spool.file.write(tokens)
        self._rest = [self.sibling() for _ in range(left_open)]
        return self._rest

    def chunks(self) -> Iterator[bytes]:
        """JSON arrays that together hold the tokens in preorder."""
        chunk = bytearray()
        for piece in self._pieces():
            chunk += piece
            if len(chunk) >= CHUNK_SIZE:
                yield b"[%b]" % bytes(chunk[:-1])
                chunk.clear()
        if chunk:
            yield b"[%b]" % bytes(chunk[:-1])

    def _pieces(self) -> Iterator[bytes]:
        """The tokens of each walk, in preorder."""
        stack = [self]
        while stack:
            tree = stack.pop()
            self._spool.file.seek(tree._offset)
            yield self._spool.file.read(tree._size)
            stack.extend(reversed(tree._rest))


def _from_pieces(pieces: list[bytes]) -> Tree:
    tree = Tree()
    for part, piece in zip(tree.record(b"", len(pieces)), pieces, strict=True):
        part.record(piece, 0)
    return tree


class _Spool:
    """A temporary file that closes when its last tree goes."""

    def __init__(self) -> None:
        self.file = SpooledTemporaryFile(SPOOL_SIZE)  # noqa: SIM115

    def __del__(self) -> None:
        self.file.close()
