"""Recognising S³ and the handlebodies, which crushing breaks into nothing but spheres and balls."""

from ..core.reading import Steps
from ..core.triangulation import Triangulation
from . import theorems
from .homology import homology
from .leaves import RULES
from .oriented import NORM_IS_POSITIVE
from .reductions import NON_ABELIAN, POSITIVE_NORM, Leaf, complexity, reduce


def recognise(
    t: Triangulation, steps: Steps, answer: bool, genus: int | None, *, in_sphere: bool = False
) -> str | None:
    """The argument by which one reduction shows that ``t`` is, or is not, the named manifold.

    That is the handlebody of this genus, or S³ if the genus is None. ``in_sphere`` says that ``t``
    is known to be a knot's exterior.
    """
    leaves = reduce(t, steps, {**RULES, **NORM_IS_POSITIVE} if genus == 1 else RULES)
    name = _name(genus)
    boundary = [] if genus is None else [2 - 2 * genus]
    group = {0: "0", 1: "Z"}.get(genus or 0, f"Z^{genus}")
    requirements = {
        "connected": t.is_connected,
        "orientable": t.is_orientable,
        "closed" if genus is None else f"bounded by one surface of genus {genus}": (
            t.boundary == boundary
        ),
    }
    for requirement, holds in requirements.items():
        if not holds:
            return None if answer else f"The manifold is not {requirement}, as {name} is."
    if homology(t) != (genus or 0, ()):
        return None if answer else f"The manifold does not have H₁ = {group}, as {name} has."
    if not answer:
        return _refutation(leaves, steps, genus)

    shape = f"The manifold is {', '.join(requirements)}, and has H₁ = {group}."
    if genus and complexity(leaf.piece for leaf in leaves):
        return None
    if in_sphere:
        steps.uses(theorems.ALEXANDER)
        return (
            f"{shape} Crushing leaves no boundary torus, so the torus compresses. A knot's "
            "exterior is irreducible, so this one is a solid torus."
        )
    if not all(leaf.is_sphere(steps) for leaf in leaves):
        return None
    ends = "Each final piece fills to S³" if leaves else "No piece is left"
    if theorems.CRUSHING not in steps.theorems:
        return f"{shape} The final piece fills to S³, so the manifold is {name}."
    how = "by connected sums, and by gluing along discs" if genus else "by connected sums"
    return (
        f"{shape} {ends}, and with this H₁ crushing deletes only spheres and balls. So the "
        f"manifold is made from spheres and balls {how}, and is {name}."
    )


def _refutation(leaves: list[Leaf], steps: Steps, genus: int | None) -> str | None:
    """Every piece of a handlebody fills to S³ or to a handlebody, of no greater genus."""
    for leaf in leaves:
        if leaf.has_essential_boundary(steps):
            fault = "has incompressible boundary"
        elif NON_ABELIAN in leaf.shown and (genus or 0) <= 1:
            fault = "has a non-abelian group"
        elif POSITIVE_NORM in leaf.shown:
            fault = "has a class of positive Thurston norm"
        elif not complexity([leaf.piece]) and leaf.is_no_sphere():
            fault = "fills to a closed manifold other than S³"
        else:
            continue
        if theorems.CRUSHING not in steps.theorems:
            return f"The final piece {fault}, so the manifold is not {_name(genus)}."
        steps.uses(theorems.PRIMES)
        others = " or to a handlebody of no greater genus" if genus else ""
        return (
            f"If the manifold were {_name(genus)}, each piece that crushing leaves would fill to "
            f"S³{others}. But {leaf.name} {fault}."
        )
    return None


def _name(genus: int | None) -> str:
    names = {None: "S³", 0: "the ball", 1: "a solid torus"}
    return names.get(genus, f"a handlebody of genus {genus}")
