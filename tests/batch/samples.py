"""A value of every kind that a results file holds, and what the public names say about each.

The fixtures of format 1 were made from `released_values` and `facts` by release 0.1.0, so those two
may use only what that release had.
"""

import enum
from collections import Counter, OrderedDict, deque
from collections.abc import Sequence
from dataclasses import dataclass, fields, is_dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import kneser as kn


class Pair(NamedTuple):
    first: object
    second: object


@dataclass
class Note:
    text: str
    about: object = None


@dataclass(frozen=True, slots=True)
class Tally:
    count: int
    of: object


class Colour(enum.Enum):
    RED = 1
    BLUE = (0, "b")


class Side(enum.Flag):
    LEFT = 1
    RIGHT = 2


def python_values():
    return [
        *(None, True, -3, 0.5, "é\n\udc80", [1, {"a": None}], {"$tuple": [1]}),
        *((), (1, (2, [3])), {1: {2}, (0, 1): frozenset("a")}, b"\0x", bytearray(b"y")),
        *(-(2**10_001), float("inf"), float("nan"), 1 - 2j, range(1, 9, 2), int),
        *(Fraction(-1, 3), Decimal("1.50"), Counter("aab"), OrderedDict(b=1, a=(2,))),
        *(deque([1, (2,)], 5), Pair(1, "a"), Note("n", [Tally(2, Colour.BLUE)])),
        *(Colour.RED, Side.LEFT | Side.RIGHT),
    ]


def released_values():
    """Python's values, and one or more of each class of Kneser's that format 1 could hold."""
    ideal, solid = kn.load("cPcbbbiht"), kn.load("bGaj")
    marked = ideal.with_curves()
    quads, standard = kn.vertex_surfaces(marked), kn.vertex_surfaces(solid, "standard")
    link = ideal.vertices[0].link
    assert link.punctures == 0  # format 1 held this only once it had been asked for
    examples = kn.examples
    named = [
        *(examples.lens(7, 2), examples.poincare(), examples.three_torus(), solid, ideal),
        examples.sphere_bundle(twisted=True),
        examples.lens(3, 1).connected_sum(examples.lens(5, 1)),
        *("hLALMkbcceffggemkbtibj", examples.figure_eight().fill([(0, 1)])),
    ]
    return [
        *python_values(),
        *(ideal, marked, solid.with_curves(), kn.load("a"), marked.peripheral_curves),
        *(solid.tetrahedra[0], solid.triangles[1], solid.edges[2], solid.vertices[0]),
        *(solid.boundary_components[0], solid.edges, link, solid.boundary_components[0].surface),
        *(kn.Perm(1, 2, 0, 3), kn.Move("2-1", 3, 1), ideal.gluings(), next(kn.face_pairings(2))),
        *(kn.AbelianGroup(1, [2, 4]), ideal.fundamental_group()),
        *(ideal.orient_map(), ideal.apply_map(ideal.moves()[0]), standard[1].crush_map()),
        *(kn.Link.from_braid([1, 1, 1]), kn.Link.from_braid([1, -1]), kn.Link.from_pd([])),
        *(quads, standard, quads[0], standard[0], standard[0] + standard[0], 2 * quads[0]),
        kn.vertex_surfaces("bkaagb", "almost-normal")[-1],
        kn.vertex_surfaces("bkaagb", "quad-oct")[0],
        (standard[0], standard[0] + standard[0]),
        *(kn.taut_structures(ideal), kn.strict_angle_structure(ideal)),
        kn.AngleStructure.from_isosig("cPcbbbiht_12"),
        kn.lpcore.Cone([[1, 1, -2]], [[0, 1]], [[1, 0, 0]]),
        *map(kn.identify, named),
        *(kn.Progress(1, 2, 3, 4), kn.Picture("title", "<svg/>"), kn.SweepResult("a", (solid,))),
        *(Pair(solid, {solid: solid.homology()}), Note("deep", [[[Tally(1, marked)]]])),
    ]


#: For each class, the attributes and the methods without arguments that together fix a value.
FACTS = {
    "Triangulation": "size gluings peripheral_curves",
    "Tetrahedron": "index gluings",
    "Triangle": "index embeddings",
    "Edge": "index embeddings",
    "Vertex": "index embeddings",
    "BoundaryComponent": "index triangles",
    "TwoManifold": "size euler_characteristic is_orientable is_closed gluings",
    "AbelianGroup": "rank torsion",
    "GroupPresentation": "generators words",
    "FacePairing": "partners",
    "Move": "kind index variant",
    "Link": "pd_code writhe",
    "NormalSurface": "triangulation is_compact octagons",
    "SurfaceList": "triangulation coords vectors",
    "AngleStructure": "triangulation angles",
    "Cone": "equations inequalities exclusive columns",
    "Manifold": "name family parameters evidence homology",
    "Picture": "title svg",
    "SweepResult": "input answer error",
    "Map": "source target new_boundary",
}


def facts(value):
    """Text that tells a value from every other, without a look at anything private."""
    name = type(value).__name__
    if name in FACTS:
        members = (getattr(value, member) for member in FACTS[name].split())
        parts = [member() if callable(member) else member for member in members]
        if name == "NormalSurface":
            parts.append(value.vector("almost-normal" if value.is_compact else "quad-oct"))
        if name == "Map":
            parts += [value.tetrahedron(i) for i in range(value.source.size)]
            parts += [value.edge(i) for i in range(len(value.source.edges))]
            parts += [value.vertex(i) for i in range(len(value.source.vertices))]
    elif isinstance(value, dict):
        parts = list(value.items())
    elif isinstance(value, set | frozenset | Sequence | kn.PeripheralCurves) and not isinstance(
        value, str | bytes | bytearray | range
    ):
        parts = list(value)
    elif is_dataclass(value):
        parts = [getattr(value, field.name) for field in fields(value)]
    else:
        return hex(value) if type(value) is int and value.bit_length() > 64 else ascii(value)
    return f"{name}({', '.join(map(facts, parts))})"


def newer_values():
    """One or more of each class that format 1 could not hold. A new public class goes here."""
    return [
        Path("a/b"),
        kn.SweepResult(1, None, None, Path("1.cert")),
        kn.Edge,
        kn.turaev_viro("bkaagb", 5),
        kn.norm_ball("cPcbbbiht"),
        kn.alexander_polynomial("cPcbbbiht"),
        kn.Seam(0, 1, ((0, 1), (1, 0))),
        (satellite := kn.decompose("jLLAzMQbccegghiiitordjkhucv")),
        *satellite.pieces,
        *satellite.tori,
        *satellite.boundary,
        kn.identify("jLLAzMQbccegghiiitordjkhucv"),
    ]
