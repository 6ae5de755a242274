"""Each block is what the catalogue says, in its topology and its orientation."""

import random
from itertools import islice

import pytest

import kneser as kn
from kneser.common.run import Run
from kneser.recognition.identification import _Naming
from kneser.recognition.naming import assembly
from kneser.recognition.naming.catalogue import BLOCKS, CUBE, PRISM, SOLID_TORUS
from kneser.recognition.naming.exploration import explore, handedness
from kneser.recognition.naming.normal_forms import classify
from kneser.triangulation.core.builder import Builder
from kneser.triangulation.core.perm import swap
from kneser.triangulation.manifolds.graphs import Graph
from kneser.triangulation.manifolds.matrices import UNIT
from kneser.triangulation.operations.layering import Square, fill_square
from kneser.triangulation.operations.relabelling import mirror
from tests.recognition.naming.linking import discriminant
from tests.recognition.naming.peer import recognised
from tests.recognition.naming.samples import random_fibre, readings, relabelled
from tests.support.oracle import ask, needs

#: A twisted reflector cannot be closed up alone; `test_graphs` tries them in pairs.
CLOSABLE = [block for block in BLOCKS if not block.base.twisted]
each_block = pytest.mark.parametrize("block", CLOSABLE, ids=lambda block: block.signature)


def build(block, builder, lengths):
    """Add a copy with chains of these lengths, and return the two faces of each port."""
    pattern = block.pattern
    first = builder.add(block.size)
    tets = list(range(first, builder.size))
    for (tet, order), length in zip(pattern.chains, lengths, strict=True):
        last = first + tet
        for _ in range(length - 1):
            following = builder.add()
            builder.join(last, order[0], following, swap(order[0], order[1]))
            builder.join(last, order[3], following, swap(order[2], order[3]))
            last = following
        tets.append(last)
    for tet, face, other, p in pattern.model.gluings():
        builder.join(tets[pattern.node(tet, face)], face, tets[pattern.node(other, p[face])], p)
    faces = [(tets[node], p) for node, p in block._faces]
    return list(zip(faces[::2], faces[1::2], strict=True))


def filled(block, lengths, fibres):
    """The block with a fibre in each port: its triangulation, and the name that it should have."""
    builder = Builder()
    ports = build(block, builder, lengths)
    for port, (a, b, c, d), (alpha, beta) in zip(
        ports, block.tori or [UNIT] * 4, fibres, strict=False
    ):
        fill_square(builder, Square(*port, alpha * c - beta * d, alpha * a - beta * b))
    t = builder.build(kn.Triangulation)
    name = classify(Graph((block.space(lengths).plus(*fibres[: len(ports)]),)))
    return (mirror(t.orient()) if t.is_orientable else t), name


def random_fillings(block, count):
    rng = random.Random(block.signature)
    for _ in range(count):
        lengths = [rng.randint(1, 12) for _ in block.pattern.chains]
        yield filled(block, lengths, [random_fibre(rng, 9) for _ in range(4)])


@each_block
def test_fillings_have_the_stated_homology_and_linking_form(block):
    rng = random.Random(0)
    for t, name in random_fillings(block, 12):
        assert t.is_valid
        assert t.is_closed
        assert t.homology() == name.form.homology()
        assert readings(relabelled(t, rng)) == {name}
        if t.is_orientable:
            model = name.form.triangulation()
            assert discriminant(t) == discriminant(mirror(model) if name.sign < 0 else model)


@pytest.mark.parametrize(
    "block", [b for b in CLOSABLE if b not in (SOLID_TORUS, PRISM)], ids=lambda b: b.signature
)
def test_moves_lead_to_the_same_name_by_earlier_blocks(block, monkeypatch):
    """So all of the catalogue rests on the prism, the solid torus and the plainest reflector."""
    earlier = BLOCKS[: BLOCKS.index(block)]
    monkeypatch.setattr(assembly, "BLOCKS", earlier)
    naming = _Naming(Run(), 0)
    for length in range(1, 3 if block.chains else 2):
        t, name = filled(
            block, [length] * len(block.pattern.chains), [(3, 1), (2, 1), (2, 1), (2, -1)]
        )
        if block.is_orientable or any(not other.is_orientable for other in earlier):
            visits = filter(None, islice(explore(t, naming.run), 20_000))
            visit = next(visit for visit in visits if naming.structure(visit.t))
            form, sign = naming.structure(visit.t).name
            if t.is_orientable:
                sign *= handedness(visit.t, visit.oriented(naming.run))
            assert (form, sign) == name


@needs("regina")
def test_regina_reads_the_same_spaces():
    cases = [case for block in CLOSABLE for case in random_fillings(block, 6)]
    theirs = ask(recognised, [t.isosig() for t, _ in cases], False)
    pairs = [(name.form.name, other) for (_, name), other in zip(cases, theirs, strict=True)]
    comparable = [pair for pair in pairs if pair[1] and pair[1].startswith(("SFS [S2", "L("))]
    assert len(comparable) > 40
    assert all(ours == other for ours, other in comparable)


@pytest.mark.parametrize("block", BLOCKS, ids=lambda block: block.signature)
def test_only_vertical_edges_are_shared_between_ports(block):
    """The argument that layers and folds keep the manifold needs this."""
    builder = Builder()
    ports = build(block, builder, [2] * len(block.pattern.chains))
    t = builder.build(kn.Triangulation)
    assert t.is_valid
    assert t.has_boundary == bool(ports)
    slanted = [t.tetrahedra[tet].edge(p[0], p[k])[0] for (tet, p), _ in ports for k in (1, 2)]
    vertical = {t.tetrahedra[tet].edge(p[1], p[2])[0] for (tet, p), _ in ports}
    assert len(set(slanted) - vertical) == len(slanted)


def test_annuli_left_open_in_one_torus_are_no_structure():
    assert readings(PRISM.pattern.model) == readings(CUBE.pattern.model) == set()
    assert kn.identify(PRISM.pattern.model).name == "B2 x S1"
