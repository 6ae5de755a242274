"""What proves each answer to each question."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import IO, Any, NamedTuple

from ..core import theorems
from ..core.algebra import dot
from ..core.cones import Cone, check_list, check_tree
from ..core.reading import Steps, read
from ..core.signature import signature
from ..core.triangulation import Triangulation, parse_table
from ..core.values import Refusal, array, boolean, choice, members, require
from ..facts.conversion import WITHOUT_TRIANGLES, with_triangles
from ..facts.equations import COORDINATES, Equations, angle_cone
from ..facts.knots import exterior
from ..facts.reductions import FACTS, HAKEN_FACTS, Leaf, complexity, leaf_of, reduce

#: The signatures of the summands that crushing can lose.
SPHERE_BUNDLE, TWISTED_BUNDLE, RP3, L31 = "cMcabbjaj", "cPcbbbajs", "cMcabbgqw", "cMcabbjak"


@dataclass(frozen=True)
class Claim:
    """What a certificate proves, in the file's own JSON. ``kind`` is the subject's one member."""

    question: str
    options: dict[str, Any]
    kind: str
    subject: Any
    answer: Any
    theorems: tuple[str, ...]


def check(file: IO[bytes]) -> Claim:
    """The claim of the certificate in a seekable file. Raises `Refusal` unless it is proved."""
    header, steps = read(file)
    question = choice(header["question"], "the question", QUESTIONS)
    names = ("coords", "closed", "embedded") if question == "vertex-surfaces" else ()
    options = members(header["options"], "the options", *names)
    kinds = {
        "rays": ["cone"],
        "solid-torus": ["triangulation", "knot"],
        "unknot": ["triangulation", "knot"],
    }
    subject = header["subject"]
    require(type(subject) is dict and len(subject) == 1, "the subject must have one member")
    [(kind, value)] = subject.items()
    choice(kind, "this question's subject", kinds.get(question, ["triangulation"]))
    start = SUBJECTS[kind](value)
    try:
        rule = partial(_solid_torus, in_sphere=True) if kind == "knot" else QUESTIONS[question]
        require(rule(start, header["answer"], steps, *options), "the steps do not prove the answer")
        steps.finish()
    except Refusal as refusal:
        raise Refusal(f"at step {steps.taken}: {refusal}" if steps.taken else refusal) from None
    used = tuple(sorted(steps.theorems))
    return Claim(question, header["options"], kind, value, header["answer"], used)


def _rays(cone: Cone, answer: Any, steps: Steps) -> bool:
    check_list(cone, answer, steps)
    return True


def _vertex_surfaces(
    t: Triangulation, answer: Any, steps: Steps, coords: Any, closed: Any, embedded: Any
) -> bool:
    coords, embedded = choice(coords, "coords", COORDINATES), boolean(embedded, "embedded")
    equations = Equations(t)
    if boolean(closed, "closed"):
        cone = equations.closed_surface_cone(coords, embedded=embedded)
    else:
        cone = equations.cone(coords, closed=False, embedded=embedded)
    if coords not in WITHOUT_TRIANGLES:
        return _rays(cone, answer, steps)

    name, items = steps.take()
    require(name == "from-quads", "a list with triangles must start from the list without them")
    reduced = equations.cone(WITHOUT_TRIANGLES[coords], embedded=embedded)
    known = check_list(reduced, array(items, "the record", 1)[0], steps)
    stated = [cone.point(item) for item in array(answer, "the answer")]
    rays = with_triangles(equations, WITHOUT_TRIANGLES[coords], reduced, known)
    steps.theorems.add(theorems.CONVERSION)
    if closed:  # the closed surfaces are a face of the cone
        rays = [ray for ray in rays if not any(dot(row, ray) for row in cone.equations)]
    return sorted(rays) == sorted(stated)


def _taut_structures(t: Triangulation, answer: Any, steps: Steps) -> bool:
    return _rays(angle_cone(t, taut=True), answer, steps)


def _strict_angle_structure(t: Triangulation, answer: Any, steps: Steps) -> bool:
    cone = angle_cone(t)
    if answer is not None:
        return all(cone.point(answer))
    check_tree(cone, steps, start=range(cone.columns))
    return True


def _zero_efficient(t: Triangulation, answer: Any, steps: Steps) -> bool:
    leaf = leaf_of(t, *steps.take(), steps, FACTS)  # about t itself, so nothing may change it
    if boolean(answer, "the answer"):
        return leaf.efficient and 2 not in t.boundary
    return leaf.inefficient or 2 in t.boundary


def _sphere(boundary: list[int], t: Triangulation, answer: Any, steps: Steps) -> bool:
    """Whether t has this boundary and fills to S³. With H₁ = 0, crushing loses only spheres."""
    leaves = reduce(t, steps, FACTS)
    possible = _has_shape(t, boundary, rank=0)
    if boolean(answer, "the answer"):
        return possible and all(leaf.is_sphere(steps) for leaf in leaves)
    return not possible or any(leaf.is_no_sphere() for leaf in leaves)


def _solid_torus(t: Triangulation, answer: Any, steps: Steps, *, in_sphere: bool = False) -> bool:
    """Every piece of a solid torus fills to a solid torus or to S³."""
    leaves = reduce(t, steps, FACTS)
    possible = _has_shape(t, [0], rank=1)
    others = [leaf for leaf in leaves if not complexity([leaf.piece])]
    if not boolean(answer, "the answer"):
        if any(leaf.efficient and leaf.has_essential_boundary() for leaf in leaves):
            steps.theorems.add(theorems.NORMALISATION)
        return (
            not possible
            or any(leaf.has_essential_boundary() or leaf.nonabelian_group for leaf in leaves)
            or any(leaf.is_no_sphere() for leaf in others)
        )
    if in_sphere:
        steps.theorems.add(theorems.ALEXANDER)
        return possible and len(others) == len(leaves)
    return possible and all(leaf.is_sphere(steps) for leaf in leaves)


def _has_shape(t: Triangulation, boundary: list[int], rank: int) -> bool:
    return (
        t.is_connected and t.is_orientable and t.boundary == boundary and t.homology == (rank, ())
    )


class _Decomposition(NamedTuple):
    """A closed manifold is the sum of the leaves and of the lost summands, which H₁ reveals."""

    leaves: list[Leaf]  # those not known to be spheres
    bundles: list[str]
    lens_spaces: list[str]

    def is_irreducible(self) -> bool:
        count = len(self.leaves) + len(self.lens_spaces)
        return not self.bundles and count <= 1 and all(leaf.efficient for leaf in self.leaves)

    def is_reducible(self) -> bool:
        count = sum(leaf.is_no_sphere() for leaf in self.leaves) + len(self.lens_spaces)
        return bool(self.bundles) or count >= 2


def _decompose(t: Triangulation, steps: Steps) -> _Decomposition:
    require(t.is_closed and t.is_connected, "the subject must be closed and connected")
    leaves = [leaf for leaf in reduce(t, steps, FACTS) if not leaf.is_sphere(steps)]
    if any(leaf.efficient for leaf in leaves):
        steps.theorems.add(theorems.NORMALISATION)

    def lost(count: Callable[[int, tuple[int, ...]], int]) -> int:
        return count(*t.homology) - sum(count(*leaf.piece.homology) for leaf in leaves)

    bundles = [SPHERE_BUNDLE if t.is_orientable else TWISTED_BUNDLE] * lost(lambda rank, _: rank)
    lens_spaces = [RP3] * lost(lambda _, torsion: sum(n % 2 == 0 for n in torsion))
    lens_spaces += [L31] * lost(lambda _, torsion: sum(n % 3 == 0 for n in torsion))
    return _Decomposition(leaves, bundles, lens_spaces)


def _summands(t: Triangulation, answer: Any, steps: Steps) -> bool:
    stated = [Triangulation(parse_table(item)) for item in array(answer, "the answer")]
    leaves, bundles, lens_spaces = _decompose(t, steps)
    steps.theorems.add(theorems.PRIMES)
    found = [signature(leaf.piece.table) for leaf in leaves] + bundles + lens_spaces
    prime = all(leaf.efficient and leaf.is_no_sphere() for leaf in leaves)
    return prime and sorted(found) == sorted(signature(summand.table) for summand in stated)


def _irreducible(t: Triangulation, answer: Any, steps: Steps) -> bool:
    parts = _decompose(t, steps)
    return parts.is_irreducible() if boolean(answer, "the answer") else parts.is_reducible()


def _haken(t: Triangulation, answer: Any, steps: Steps) -> bool:
    """If t is Haken then one leaf of any reduction is t's manifold, and the others are spheres."""
    require(t.is_orientable, "the subject must be orientable")
    parts = _decompose(t, steps)
    leaves = reduce(t, steps, HAKEN_FACTS)
    if not boolean(answer, "the answer"):
        return (
            parts.is_reducible()
            or all(leaf.not_haken or leaf.is_sphere(steps) for leaf in leaves)
            or any(leaf.not_haken and leaf.is_no_sphere() for leaf in leaves)
        )
    if t.homology.rank:
        steps.theorems.add(theorems.INFINITE_HOMOLOGY)
    surface = t.homology.rank > 0 or any(leaf.has_incompressible_surface for leaf in leaves)
    return surface and parts.is_irreducible()


SUBJECTS: dict[str, Callable[[Any], Any]] = {
    "triangulation": lambda value: Triangulation(parse_table(value)),
    "knot": lambda value: Triangulation(exterior(value)),
    "cone": Cone.parse,
}

#: Each rule takes the subject, the answer, the steps and any options; it says if they prove it.
QUESTIONS: dict[str, Callable[..., bool]] = {
    "rays": _rays,
    "vertex-surfaces": _vertex_surfaces,
    "taut-structures": _taut_structures,
    "strict-angle-structure": _strict_angle_structure,
    "zero-efficient": _zero_efficient,
    "sphere": partial(_sphere, []),
    "ball": partial(_sphere, [2]),
    "solid-torus": _solid_torus,
    "unknot": _solid_torus,
    "summands": _summands,
    "irreducible": _irreducible,
    "haken": _haken,
}
