"""The checker's rules keep invariants that neither it nor the searches use to apply them."""

import json
import random
from collections import Counter
from contextlib import suppress
from itertools import product

import kneser as kn
from kneser import examples
from kneser.check.core.reading import Steps
from kneser.check.core.triangulation import Partition, Triangulation
from kneser.check.core.values import Refusal
from kneser.check.facts.homology import homology
from kneser.check.facts.knots import arcs_of
from kneser.check.facts.links import strands_of
from kneser.check.facts.marked import History
from kneser.check.facts.markings import Marked
from kneser.check.facts.programs import Program, check_no_solution
from kneser.check.facts.reidemeister import after_moves
from kneser.triangulation.algebra.cohomology import dual_basis
from tests.check.documents import own_table, public
from tests.check.test_markings import random_log, replay, start


def changed(piece, name, *items):
    rule = History(piece).changes()[name]
    return rule.apply(piece, Steps(iter([]), 1 << 20), *json.loads(json.dumps(items)))[0]


def with_random_class(t, rng):
    t = t.orient()
    basis = dual_basis(t)
    weights = [rng.choice([-2, -1, 1, 1, 3]) for _ in basis]
    shifts = [
        sum(w * cls.get(j, 0) for w, cls in zip(weights, basis, strict=True))
        for j in range(4 * t.size)
    ]
    return Marked.parse(own_table(t), [], [shifts])


def torsion_in_covers(pieces):
    """The torsion in H₁ of the class's cyclic covers, away from 2 and 3, which a crush may lose."""
    orders = []
    for sheets in 2, 3, 4, 5:
        order = 1
        for piece in pieces:
            [shifts] = piece.classes
            cover = [[None] * 4 for _ in range(sheets * piece.size)]
            for (t, f, u, p), s in product(piece.glued, range(sheets)):
                cover[sheets * t + s][f] = sheets * u + (s + shifts.get(4 * t + f, 0)) % sheets, p
            for n in homology(Triangulation(cover)).torsion:
                order *= n
        for prime in 2, 3:
            while order % prime == 0:
                order //= prime
        orders.append(order)
    return orders


def test_crushing_restricts_the_class_to_each_summand():
    rng, crushes = random.Random(0), 0
    eight, bundle = examples.figure_eight().truncate().simplify(), "T x I / [ 2,1 | 1,1 ]"
    summands = [eight, kn.load(bundle), examples.s2xs1(), examples.solid_torus(), examples.rp3()]
    for first, second in product(summands[:2], summands):
        root = with_random_class(first.connected_sum(second).simplify(), rng)
        expected, leaves = torsion_in_covers([root]), []
        waiting = changed(root, "moves", random_log(root, rng, 100))
        while waiting:
            piece = waiting.pop()
            surfaces = kn.vertex_surfaces(public(piece.table), "quad")
            if spheres := [s for s in surfaces if s.euler_characteristic > 0]:
                waiting += changed(piece, "crush", "quad", rng.choice(spheres).vector("quad"))
                crushes += 1
            else:
                leaves.append(piece)
        assert torsion_in_covers(leaves) == expected != [1] * 4
    assert crushes >= 10


def test_a_class_takes_one_value_on_both_sides_of_a_seam():
    """In the 3-torus the classes tell all slopes apart, so this determines the matrix."""
    whole, root = start(examples.three_torus())
    tori = [s for s in kn.vertex_surfaces(whole.t) if any(s.cohomology_class())]
    assert len(tori) >= 3
    for torus in tori:
        piece = whole.fork()
        piece.cut(torus)
        (leaf,), (cut,) = replay(root, piece.reduction())
        (a, b), (c, d) = cut.seam.matrix
        assert a * d - b * c == -1
        for shifts in leaf.classes:
            values = leaf.peripheral_values(shifts)
            m, n = values[cut.seam.second]
            assert values[cut.seam.first] == (a * m + b * n, c * m + d * n)


def jones(strands):
    """The Kauffman bracket, corrected by the writhe, at A = 2 modulo a large prime."""
    prime, across = (1 << 61) - 1, arcs_of(strands)
    size, total = len(across) // 4, 0
    for state in product((1, 3), repeat=size):
        joins = [(4 * c + k, 4 * c + (k + s) % 4) for c, s in enumerate(state) for k in (0, 2)]
        circles = len(Partition([*across.items(), *joins]).classes(across))
        total += pow(2, sum(2 - s for s in state), prime) * (-4 - pow(4, -1, prime)) ** circles
    writhe = sum(place % 4 - 2 for strand in strands for place in strand if place % 2)
    return total * pow(-8, -writhe, prime) % prime


def linking(strands):
    under = {p // 4: i for i, strand in enumerate(strands) for p in strand if p % 2 == 0}
    numbers = Counter()
    for i, strand in enumerate(strands):
        for p in strand:
            if p % 2 and under[p // 4] != i:
                numbers[i, under[p // 4]] += p % 4 - 2
    return {pair: n for pair, n in numbers.items() if n}


def test_any_moves_that_are_accepted_keep_the_link():
    rng, made = random.Random(0), 0
    for _ in range(40):
        word = rng.choices([1, 1, -1, 2, 2, -2, 3, -3][: rng.choice([6, 8])], k=rng.randint(2, 7))
        strands = strands_of([*map(list, kn.Link.from_braid(word).pd_code())])
        expected = jones(strands), linking(strands), len(strands)
        for _ in range(12):
            place = rng.randrange(2 * sum(map(len, strands)))
            with suppress(Refusal):
                strands = after_moves(strands, Steps(iter([["reidemeister", [place]]]), 0))
                made += 1
                assert (jones(strands), linking(strands), len(strands)) == expected
    assert made > 40


def feasible_program(rng):
    """A program in three columns with a solution, and its least solution in the sum of columns."""
    point = [rng.randrange(4), 0, rng.randrange(4)]
    ranges = []
    for _ in range(2):
        row = {j: entry for j in range(3) if (entry := rng.randint(-2, 2))}
        value = sum(entry * point[j] for j, entry in row.items())
        low, high = (rng.choice([None, value, value + slack]) for slack in (-1, 1))
        ranges.append((row, low, high))
    bounds = {0: (rng.randint(0, point[0]), rng.choice([None, 3]))}
    program = Program(3, [], ranges, bounds, [[[0], [1]]], [[1, 2]])
    for x in sorted(product(range(7), repeat=3), key=sum):
        with suppress(Refusal):
            return program, program.variables_of([*program.solution(list(x))], "a solution")
    raise AssertionError("the point is a solution")


def test_no_leaf_closes_a_node_that_holds_a_least_solution():
    rng = random.Random(0)
    leaves = [None, {"nonzero": 0}, *map(list, product(range(-2, 3), repeat=2))]
    leaves += [{"ray": list(ray)} for ray in product(range(-1, 3), repeat=3)]
    for _ in range(40):
        program, least = feasible_program(rng)
        path = [
            {side: [v, least[v] + sign * rng.choice([0, 0, 1])]}
            for v in range(len(least))
            for side, sign in (("ge", -1), ("le", 1))
            if rng.random() < 0.8
        ]
        for leaf in leaves:
            try:  # if the leaf passed, the next token would be the one to be refused
                check_no_solution(program, Steps(iter([["tree", [*path, leaf, "next"]]]), 0))
            except Refusal as refusal:
                assert "token" not in str(refusal), (path, leaf)  # noqa: PT017
