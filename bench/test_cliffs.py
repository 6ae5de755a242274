"""Long chains, handlebodies and drilling.

Each side builds its triangulation from the same signature, and that is counted. In the rows on
drilling, a case is all the edges of one closed manifold.
"""

import pytest

import kneser as kn
from bench import families
from bench.peers import method
from kneser.triangulation.moves.simplify import scramble

long = pytest.mark.long


@method("`group`")
def reginas_generators(signature):
    import regina

    return regina.Triangulation3(signature).group().countGenerators()


@method("`simplify`")
def reginas_simplified_size(signature):
    import regina

    t = regina.Triangulation3(signature)
    t.simplify()
    return t.size()


@method("`simplify`, then a `group` with no relations")
def reginas_free_rank(signature):
    import regina

    t = regina.Triangulation3(signature)
    t.simplify()
    return None if t.group().countRelations() else t.group().countGenerators()


@method("`recogniseHandlebody`")
def reginas_genus(signature):
    import regina

    return regina.Triangulation3(signature).recogniseHandlebody()


def _lens_chain(p):
    return kn.examples.lens(p, 1).isosig()


@pytest.mark.work("`fundamental_group` of L(p,1), p = 1,000 to 8,000")
@pytest.mark.parametrize("p", [1000, 4000, pytest.param(8000, marks=long)])
def test_group_of_a_chain(race, p):
    def ours(signature):
        return len(kn.load(signature).fundamental_group().generators)

    assert race(ours, [reginas_generators], _lens_chain(p), size=p - 3, limit=10) == 1


@pytest.mark.work("`simplify` of L(p,1), p = 5,000 to 80,000")
@pytest.mark.parametrize("p", [5000, 20_000, pytest.param(80_000, marks=long)])
def test_simplifying_a_chain(race, p):
    def ours(signature):
        return kn.Triangulation.from_isosig(signature).simplify().size

    assert race(ours, [reginas_simplified_size], _lens_chain(p), size=p - 3, limit=10) == p - 3


@pytest.mark.work("`handlebody_genus`, scrambled handlebodies of genus 30 to 1,000")
@pytest.mark.parametrize("genus", [30, 100, pytest.param(1000, marks=long)])
def test_handlebodies(race, genus):
    t = scramble(kn.examples.handlebody(genus), 10 * genus, seed=23)
    theirs = [reginas_free_rank, reginas_genus]
    assert race(kn.handlebody_genus, theirs, t.isosig(), size=t.size, limit=3) == genus


def regina_after_pinching(label, simplify, covers):
    """Regina's answer for each edge: by whatever is cheap, and failing that by `isSolidTorus`."""

    def is_solid_torus(t):
        if not t.homology().isZ():
            return False
        if simplify:
            t.simplify()
            if not covers and t.hasStrictAngleStructure():
                return False
        group = t.group()
        if group.countGenerators() == 1:
            return True
        for degree in covers:  # Z has one subgroup of each index
            found = group.enumerateCovers(degree)
            if len(found) > 1 or not found[0].abelianisation().isZ():
                return False
        return t.isSolidTorus()

    @method(label)
    def answers(signature):
        import regina

        closed, found = regina.Triangulation3(signature), []
        for edge in range(closed.countEdges()):
            t = regina.Triangulation3(closed)
            t.pinchEdge(t.edge(edge))
            found.append(t.isSolidTorus() if covers is None else is_solid_torus(t))
        return found

    return answers


DRILLING = [
    regina_after_pinching("`pinchEdge`, `simplify`, then angles or `group`", True, ()),
    regina_after_pinching("`pinchEdge`, `simplify`, then covers", True, (2, 3, 4, 5)),
    regina_after_pinching("`pinchEdge`, then covers", False, (2, 3, 4, 5)),
    regina_after_pinching("`pinchEdge`, `isSolidTorus`", False, None),
]
each_family = pytest.mark.parametrize(
    "family", ["closed_hyperbolic", "lens_spaces", "seifert_spaces"]
)
each_size = pytest.mark.parametrize(
    "size", [11, 20, *(pytest.param(n, marks=long) for n in (30, 40))]
)


def race_on_edges(race, drill, family, size):
    def ours(signature):
        t = kn.load(signature)
        return [kn.is_solid_torus(drill(t, edge)) for edge in range(len(t.edges))]

    [signature] = getattr(families, family)(size, seed=23)
    race(ours, DRILLING, signature, size=size, limit=1)


@pytest.mark.work("`pinch` and `is_solid_torus`, 11 to 40 tetrahedra")
@each_family
@each_size
def test_pinching(race, family, size):
    race_on_edges(race, kn.Triangulation.pinch, family, size)


@pytest.mark.work("the same with `drill`, which also marks the meridian, as Regina does not")
@each_family
@each_size
def test_drilling(race, family, size):
    race_on_edges(race, kn.Triangulation.drill, family, size)
