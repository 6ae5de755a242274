"""Well-known triangulations, and families that take parameters.

A named example has the numbering of its isomorphism signature. Knot and link exteriors carry the
meridians and longitudes of the link, so they can be filled.

>>> print(figure_eight().fill([(5, 1)]).homology())
Z_5
"""

from kneser.common.arguments import flag
from kneser.triangulation.constructions.families import (
    handlebody,
    layered_loop,
    layered_solid_torus,
    lens,
    seifert,
)
from kneser.triangulation.core.peripheral import Flow, PeripheralCurves
from kneser.triangulation.markings.curves import across, flow_of_path
from kneser.triangulation.triangulation import Triangulation

__all__ = [
    "ball",
    "borromean_rings",
    "figure_eight",
    "gieseking",
    "handlebody",
    "layered_loop",
    "layered_solid_torus",
    "lens",
    "poincare",
    "rp2xs1",
    "rp3",
    "s2xs1",
    "seifert",
    "solid_klein_bottle",
    "solid_torus",
    "sphere",
    "sphere_bundle",
    "three_torus",
    "trefoil",
    "weber_seifert",
    "weeks",
    "whitehead_link",
]

#: A closed curve on a cusp: the tetrahedron, vertex and sheet where it starts, and the faces by
#: which it leaves each triangle.
_Curve = tuple[int, int, int, str]


def sphere() -> Triangulation:
    """The 3-sphere, with one tetrahedron and one vertex."""
    return Triangulation.from_isosig("bkaagj")


def ball() -> Triangulation:
    """The 3-ball, as a lone tetrahedron."""
    return Triangulation.from_isosig("baa")


def solid_torus() -> Triangulation:
    """The solid torus with one tetrahedron, LST(1, 2, 3)."""
    return Triangulation.from_isosig("bGaj")


def solid_klein_bottle() -> Triangulation:
    """The non-orientable disc bundle over the circle, with two tetrahedra."""
    return Triangulation.from_isosig("cHabj")


def sphere_bundle(*, twisted: bool = False) -> Triangulation:
    """S² × S¹, or the non-orientable sphere bundle over the circle. Each has two tetrahedra."""
    return Triangulation.from_isosig("cPcbbbajs" if flag(twisted, "twisted") else "cMcabbjaj")


def s2xs1() -> Triangulation:
    """S² × S¹, with two tetrahedra."""
    return sphere_bundle()


def rp3() -> Triangulation:
    """Real projective space, with two tetrahedra and one vertex."""
    return Triangulation.from_isosig("cMcabbgqw")


def rp2xs1() -> Triangulation:
    """The product of the projective plane and the circle, with three tetrahedra."""
    return Triangulation.from_isosig("dLQbcccajqs")


def three_torus() -> Triangulation:
    """The 3-torus, with six tetrahedra."""
    return Triangulation.from_isosig("gvLQQedfedffrwawrhh")


def poincare() -> Triangulation:
    """The Poincaré homology sphere, with five tetrahedra."""
    return Triangulation.from_isosig("fvPQcdecedekrsnrs")


def weeks() -> Triangulation:
    """The Weeks manifold, the smallest closed orientable hyperbolic one, with nine tetrahedra."""
    return Triangulation.from_isosig("jLvAMPQadfgghhiiijaqgjqxims")


def weber_seifert() -> Triangulation:
    """The Weber–Seifert dodecahedral space, with 23 tetrahedra."""
    return Triangulation.from_isosig(
        "xvLvvvwMvQPPQQQQcehpjtqksntrtvoupwpsuwsvwcgacalvucahatbhapaggjgfk"
    )


def gieseking() -> Triangulation:
    """The Gieseking manifold: one ideal tetrahedron, and a Klein bottle cusp."""
    return _cusped("bkaaid", [(0, 0, 0, "13302202"), (0, 3, 0, "00")])


def figure_eight() -> Triangulation:
    """The exterior of the figure-eight knot, with two ideal tetrahedra."""
    return _cusped("cPcbbbiht", [(0, 2, 1, "01"), (0, 0, 1, "30211302")])


def trefoil() -> Triangulation:
    """The exterior of the left-handed trefoil, with two ideal tetrahedra."""
    return _cusped("cPcbbbadu", [(0, 1, 0, "30"), (0, 0, 0, "12133030303312")])


def whitehead_link() -> Triangulation:
    """The exterior of the Whitehead link, with four ideal tetrahedra and the slopes of L5a1."""
    return _cusped(
        "eLPkbdcddhgggb",
        [(1, 3, 0, "200"), (0, 2, 1, "1302002120")],
        [(0, 0, 1, "221"), (0, 0, 1, "2213123021")],
    )


def borromean_rings() -> Triangulation:
    """The exterior of the Borromean rings, with eight ideal tetrahedra."""
    return _cusped(
        "ivLAPQccddfghghhoooaaaooo",
        [(4, 3, 1, "100"), (0, 3, 0, "212010")],
        [(0, 2, 0, "03130131"), (0, 0, 0, "12321032")],
        [(4, 1, 1, "032"), (0, 1, 0, "203003")],
    )


def _cusped(signature: str, *cusps: list[_Curve]) -> Triangulation:
    """A triangulation with a meridian and a longitude on each cusp."""
    t = Triangulation.from_isosig(signature)

    def flow(tet: int, vertex: int, sheet: int, faces: str) -> Flow:
        exits = []
        for face in faces:
            exits.append((tet, vertex, int(face), sheet))
            (tet, vertex, _, sheet), _ = across(t, exits[-1])
        return flow_of_path(t, exits)

    return t._with_curves(PeripheralCurves([flow(*curve) for curve in cusp] for cusp in cusps))
