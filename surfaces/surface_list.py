"""`SurfaceList`: the vectors of many surfaces in one triangulation."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, Unpack, overload

from kneser.common import markup
from kneser.common.arguments import one_of
from kneser.common.errors import PreconditionError
from kneser.common.run import Options, Run
from kneser.common.wording import abbreviated, counted
from kneser.surfaces.coordinates import (
    COORDS,
    WIDTH,
    WITH_OCTAGONS,
    WITH_TRIANGLES,
    Vector,
)
from kneser.surfaces.equations import exclusive_groups
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from numpy.typing import NDArray


class SurfaceList(Sequence[NormalSurface]):
    """An immutable sequence of surfaces, in increasing order of their vectors in ``coords``.

    Only the vectors are stored; a surface is made when it is asked for. A list equals any list or
    tuple of the same surfaces in the same order.
    """

    __slots__ = ("_coords", "_triangulation", "_vectors")

    def __init__(self, triangulation: Triangulation, coords: str, vectors: list[Vector]) -> None:
        self._triangulation, self._coords, self._vectors = triangulation, coords, vectors

    @property
    def triangulation(self) -> Triangulation:
        """The triangulation that holds the surfaces."""
        return self._triangulation

    @property
    def coords(self) -> str:
        """The coordinate system in which the surfaces were listed."""
        return self._coords

    def vectors(self, coords: str | None = None) -> tuple[Vector, ...]:
        """The vector of each surface, by default in the list's own coordinates."""
        if coords is None or one_of(coords, COORDS, "coords") == self._coords:
            return tuple(self._vectors)
        return tuple(surface.vector(coords) for surface in self)

    def to_numpy(self, coords: str | None = None) -> NDArray[Any]:
        """The vectors as rows, of ``int64`` if all entries fit and else of Python integers."""
        import numpy as np

        rows = self.vectors(coords)
        shape = len(rows), WIDTH[coords or self._coords] * self._triangulation.size
        try:
            return np.array(rows, dtype=np.int64).reshape(shape)
        except OverflowError:
            return np.array(rows, dtype=object).reshape(shape)

    def to_csv(self, path: str | os.PathLike[str], coords: str | None = None) -> None:
        """Write a row for each surface: its properties, empty where undefined, then its vector."""
        from kneser.common.output import open_output

        vectors = self.vectors(coords)
        names = _column_names(coords or self._coords, self._triangulation.size)
        with open_output(path) as file:
            file.write(_csv_line([*PROPERTIES, *names]))
            for surface, vector in zip(self, vectors, strict=True):
                file.write(_csv_line([*_properties(surface), *vector]))

    def maximal_faces(self, **options: Unpack[Options]) -> list[SurfaceList]:
        """The maximal sets of surfaces whose sum is embedded, with one octagon type at most.

        For a whole list of vertex surfaces, these are the maximal admissible faces of the cone.
        """
        from kneser.lpcore.polyhedra.faces import compatible_sets

        groups = exclusive_groups(self._triangulation.size, self._coords)
        if any(sum(x[j] > 0 for j in group) > 1 for x in self._vectors for group in groups):
            raise PreconditionError("maximal_faces() needs a list made with embedded=True")
        with Run(**options) as run:
            faces = sorted(compatible_sets(self._vectors, groups, run))
        return [self._holding([self._vectors[i] for i in face]) for face in faces]

    def _holding(self, vectors: list[Vector]) -> SurfaceList:
        return SurfaceList(self._triangulation, self._coords, vectors)

    def __len__(self) -> int:
        return len(self._vectors)

    @overload
    def __getitem__(self, index: int) -> NormalSurface: ...
    @overload
    def __getitem__(self, index: slice) -> SurfaceList: ...
    def __getitem__(self, index: int | slice) -> NormalSurface | SurfaceList:
        if isinstance(index, slice):
            return self._holding(self._vectors[index])
        return NormalSurface._trusted(self._triangulation, self._vectors[index], self._coords)

    def __iter__(self) -> Iterator[NormalSurface]:
        t, coords = self._triangulation, self._coords
        return (NormalSurface._trusted(t, vector, coords) for vector in self._vectors)

    def __contains__(self, surface: object) -> bool:
        if not isinstance(surface, NormalSurface) or surface.triangulation != self._triangulation:
            return False
        try:
            vector = surface.vector(self._coords)
        except PreconditionError:  # these coordinates cannot hold it
            return False
        return vector in self._vectors and self[self._vectors.index(vector)] == surface

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SurfaceList | list | tuple):
            return NotImplemented
        if isinstance(other, SurfaceList) and other._coords == self._coords and other._vectors:
            return self._vectors == other._vectors and self._triangulation == other._triangulation
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return SurfaceList, (self._triangulation, self._coords, self._vectors)

    def _summary(self) -> str:
        return f"{counted(len(self), 'surface')} in {self._coords} coordinates"

    def __repr__(self) -> str:
        return f"<SurfaceList: {self._summary()}>"

    def _repr_html_(self) -> str:
        first = list(enumerate(self[: markup.MAX_ROWS]))
        header = ["", "χ", "orientable", "two-sided", "compact", "boundary", "vertex link"]
        rows = ([i, *map(_cell, _properties(surface))] for i, surface in first)
        vectors = ((i, self._blocks(self._vectors[i])) for i, _ in first)
        coordinates = markup.details(
            "coordinates", markup.table(["", "vector"], vectors, len(self))
        )
        return markup.card(self._summary(), (), markup.table(header, rows, len(self)), coordinates)

    def _blocks(self, vector: Vector) -> str:
        """The start of a vector, with a bar after each tetrahedron."""
        words, width = [abbreviated(x) for x in vector[: markup.MAX_CELL]], WIDTH[self._coords]
        return " | ".join(" ".join(words[j : j + width]) for j in range(0, len(words), width))


#: What a table says of each surface.
PROPERTIES = (
    "euler_characteristic",
    "is_orientable",
    "is_two_sided",
    "is_compact",
    "has_boundary",
    "is_vertex_linking",
)


def _properties(surface: NormalSurface) -> Iterator[int | str]:
    for name in PROPERTIES:
        try:
            yield getattr(surface, name)
        except PreconditionError:  # the surface is spun, or crosses itself
            yield ""


def _cell(value: int | str) -> object:
    return abbreviated(value) if type(value) is int else "–" if value == "" else value


def _column_names(coords: str, size: int) -> list[str]:
    discs = ["T0", "T1", "T2", "T3"] * (coords in WITH_TRIANGLES) + ["Q0", "Q1", "Q2"]
    discs += ["K0", "K1", "K2"] * (coords in WITH_OCTAGONS)
    return [f"{disc}_{tet}" for tet in range(size) for disc in discs]


def _csv_line(cells: list[int | str]) -> bytes:
    """No cell can hold a comma or a quotation mark."""
    return (",".join(map(str, cells)) + "\n").encode()
