"""Proving and reading back the answers of `vertex_lists`. It is imported only when one is asked."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from kneser.angles.equations import load_valid, taut_cone
from kneser.angles.sorting import sorted_structures
from kneser.angles.strict import strict_or_farkas
from kneser.angles.structure import AngleStructure
from kneser.common.arguments import one_of
from kneser.common.errors import InvalidInput
from kneser.common.run import Run
from kneser.lpcore.cone import Cone
from kneser.lpcore.searches import Tree, primitive, stream_choices, stream_rays
from kneser.recognition.engine.verdicts import Verdict
from kneser.surfaces.coordinates import COORDS, WIDTH, quad_pairing
from kneser.surfaces.equations import matching_cone, triangle_forms
from kneser.surfaces.listing.conversion import REDUCED, Conversion
from kneser.surfaces.surface import NormalSurface
from kneser.surfaces.surface_list import SurfaceList
from kneser.triangulation.triangulation import Triangulation


def load_cone(given: object) -> Cone:
    if not isinstance(given, Cone):
        raise InvalidInput(
            f'"rays" is asked of a Cone, not of {type(given).__name__}; '
            'for a triangulation, ask "vertex-surfaces"'
        )
    return given


def encode_cone(cone: Cone) -> dict[str, Any]:
    names = "columns", "equations", "exclusive", "inequalities"
    return {"cone": {name: getattr(cone, name) for name in names}}


def decode_cone(_: str, value: Any) -> Cone:
    return Cone(**value)


def prove_rays(cone: Cone, run: Run) -> Verdict:
    tree = Tree()
    return Verdict(sorted(stream_rays(cone, run, tree=tree)), [tree])


def check_coords(value: object, name: str) -> str:
    return str(one_of(value, COORDS, name))


def prove_vertex_surfaces(
    t: Triangulation, run: Run, coords: str, closed: bool, embedded: bool
) -> Verdict:
    """With triangles, only the list without them needs a tree: the checker converts it."""
    if coords not in REDUCED:
        cone = matching_cone(t, coords, closed=closed, embedded=embedded)
        if closed and t.has_boundary:
            cone = _off_the_boundary(t, coords, cone)
        rays, steps = prove_rays(cone, run)
        return Verdict(SurfaceList(t, coords, rays), steps)
    cone = matching_cone(t, REDUCED[coords], closed=True, embedded=embedded)
    known, steps = prove_rays(cone, run)
    rays = Conversion(t, coords, run, embedded=embedded).rays(cone, known)
    if closed:
        rays = [x for x in rays if not NormalSurface._trusted(t, x, coords).has_boundary]
    return Verdict(SurfaceList(t, coords, rays), [("from-quads", known), *steps])


def _off_the_boundary(t: Triangulation, coords: str, cone: Cone) -> Cone:
    """The part of a cone without triangles that misses the unglued faces.

    No corner of an unglued face has an arc, and no corner at a boundary vertex has fewer triangles
    than its root, which has none. The format fixes the order of these rows.
    """
    triangles, width = list(triangle_forms(t, coords)), WIDTH[coords]
    unglued = (divmod(slot, 4) for slot, neighbour in enumerate(t._adj) if neighbour < 0)
    corners = [(tet, v, face) for tet, face in unglued for v in range(4) if v != face]
    equations = list(cone.equations)
    for tet, v, face in corners:
        arcs, quad = list(triangles[4 * tet + v]), quad_pairing(v, face)
        for disc in quad, *(k for k in range(3, width) if k != 3 + quad):  # octagons have arcs too
            arcs[width * tet + disc] += 1
        equations.append(tuple(arcs))
    vertex_of = t._vertex_of
    boundary = {vertex_of[4 * tet + v] for tet, v, _ in corners}
    floors = tuple(form for form, v in zip(triangles, vertex_of, strict=True) if v in boundary)
    return Cone._trusted(tuple(equations), cone.exclusive, floors, cone.columns)


def decode_surfaces(rays: Any, t: Triangulation, options: Mapping[str, Any]) -> SurfaceList:
    return SurfaceList(t, options["coords"], sorted(map(tuple, rays)))


def prove_strict_angles(given: Triangulation, run: Run) -> Verdict:
    t = load_valid(given)
    angles, _ = strict_or_farkas(t, run)  # recording may lead to another point
    if angles is None:
        _, farkas = strict_or_farkas(t, run, record=True)
        return Verdict(None, [["tree", [farkas]]])
    return Verdict(AngleStructure._trusted(t, angles), [])


def decode_strict_angles(angles: Any, t: Triangulation, _: object) -> AngleStructure | None:
    return None if angles is None else AngleStructure._trusted(t, primitive(list(angles)))


def prove_taut_structures(given: Triangulation, run: Run) -> Verdict:
    t, tree = load_valid(given), Tree()
    return Verdict(sorted_structures(t, stream_choices(taut_cone(t), run, tree), run), [tree])


def decode_taut_structures(rays: Any, t: Triangulation, _: object) -> list[AngleStructure]:
    return [AngleStructure._trusted(t, vector) for vector in sorted(map(bytes, rays))]
