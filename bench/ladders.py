"""The public calls, and the families up which they are run to find where they stop scaling.

``python -m bench.ladders WORD`` climbs the ladders whose call or family has that word in its name.
If ``KNESER_LADDER_STACKS`` is set, a rung that is stopped prints where it was.
"""

import faulthandler
import importlib
import math
import os
import pickle
import pkgutil
import signal
import sys
import tempfile
import time
import traceback
from contextlib import suppress
from functools import cache, partial, reduce
from operator import attrgetter, methodcaller
from pathlib import Path

import kneser as kn
from bench.timing import with_memory
from kneser import examples
from kneser.surfaces.edge_links import link_quads
from kneser.triangulation.moves.simplify import scramble

#: A rung is stopped after so many processor seconds, and its ladder ends there.
CAP = 1.0

#: A rung that waits for another process is stopped after so many seconds by the clock.
WALL_CAP = 20


def _summed(parts):
    while len(parts) > 1:
        parts = [
            reduce(kn.Triangulation.connected_sum, parts[i : i + 2])
            for i in range(0, len(parts), 2)
        ]
    return parts[0]


def _torus_knot(crossings):
    p = round(math.sqrt(crossings + 1))
    return kn.Link.torus(p, p + 1)


def _weave(crossings):
    """The closure of (σ₁ σ₂⁻¹)ⁿ, for n prime to 3: an alternating, hyperbolic, fibred knot."""
    n = crossings // 2
    return kn.Link.from_braid([1, -2] * (n + (n % 3 == 0)))


def _trefoils(crossings):
    return kn.Link.from_braid([i for i in range(1, crossings // 3 + 1) for _ in range(3)])


def _unknot(crossings):
    word = [1, -2, 3] * (crossings // 6)
    return kn.Link.from_braid([*word, 1, 2, 3, *(-i for i in reversed(word))])


def _edge_link(t):
    edge = max(t.edges, key=attrgetter("degree"))
    return kn.NormalSurface(t, link_quads(t, edge.index), "quad")


# Each family takes about the number of tetrahedra, or of crossings, that is wanted.
CLOSED = {
    "L(n,1)": lambda n: examples.lens(n + 3, 1),
    "Seifert, 3 long fibres": lambda n: examples.seifert((n // 3 + i, 1) for i in range(3)),
    "Seifert, many fibres": lambda n: examples.seifert([(2, 1), (3, -1)] * max(2, n // 9)),
    "1/n surgery on 4₁": lambda n: examples.figure_eight().fill([(1, max(2, n - 8))]),
    "sum of lens spaces": lambda n: _summed(
        [examples.lens(5 + i % 3, 1) for i in range(n // 9 + 1)]
    ),
    "subdivided lens space": lambda n: examples.lens(n // 24 + 4, 1).subdivide(),
    "scrambled S³": lambda n: scramble(examples.sphere(), 2 * n, 1),
}
BOUNDED = {
    "handlebody": lambda n: examples.handlebody(n // 3),
    "layered solid torus": lambda n: examples.layered_solid_torus(1, n + 1),
}
IDEAL = {
    "T(2,n) exterior": lambda n: kn.Link.torus(2, 2 * n + 1).exterior(),
    "weave exterior": lambda n: _weave(n // 2 + 2).exterior(),
}
KNOTS = {
    "T(2,n)": lambda n: kn.Link.torus(2, n | 1),
    "T(p,p+1)": _torus_knot,
    "weave": _weave,
    "sum of trefoils": _trefoils,
    "braided unknot": _unknot,
}
SURFACES = {
    f"edge link in {name}": lambda n, make=make: _edge_link(make(n))
    for name, make in (CLOSED | BOUNDED).items()
    if name in ("L(n,1)", "Seifert, many fibres", "subdivided lens space", "handlebody")
}
COMPACT = CLOSED | BOUNDED
MANIFOLDS = COMPACT | IDEAL
FAMILIES = MANIFOLDS | KNOTS | SURFACES
HYPERBOLIC = {"weave exterior": IDEAL["weave exterior"]}
CHAINS = {name: FAMILIES[name] for name in ("L(n,1)", "layered solid torus", "T(2,n) exterior")}


def _functions(names, families):
    return {name: (getattr(kn, name), families) for name in names.split()}


def _methods(names, families):
    return {name: (methodcaller(name.split(".")[1]), families) for name in names.split()}


def _written_and_read(t):
    with tempfile.TemporaryDirectory() as folder:
        kn.write(path := Path(folder, "t.rga"), [t])
        return list(kn.read(path))


def _topology(s):
    return s.euler_characteristic, s.is_connected, s.is_orientable, s.is_two_sided, s.thin_edges


def _proved(question):
    return lambda subject: kn.verify(kn.prove(question, subject))


def _filled(t):
    return t.with_curves().fill([(5, 2)])


#: Calls that should take about linear time.
STRUCTURE = {
    **_methods(
        "t.isosig t.homology t.fundamental_group t.cohomology_basis t.simplify t.simplify_map "
        "t.orient_map t.components_map t.subdivide t.double_cover",
        MANIFOLDS,
    ),
    **_methods("t.truncate", IDEAL),
    **_methods("t.cone_boundary", BOUNDED),
    "t.moves, t.apply": (lambda t: t.apply(t.moves()[0]), MANIFOLDS),
    "t.homology(relative)": (methodcaller("homology", relative=True), BOUNDED | IDEAL),
    "t.drill": (methodcaller("drill", 0), CLOSED),
    "t.pinch_map": (methodcaller("pinch_map", 0), CLOSED),
    "t.fill": (_filled, BOUNDED | IDEAL),
    "t.connected_sum": (lambda t: t.connected_sum(t), MANIFOLDS),
    "t.isomorphisms": (lambda t: next(t.isomorphisms(t)), MANIFOLDS),
    "vertex.link": (lambda t: [v.link.genus for v in t.vertices], MANIFOLDS),
    "from_gluings": (lambda t: kn.Triangulation.from_gluings(t.size, t.gluings()), MANIFOLDS),
    "write, read": (_written_and_read, MANIFOLDS),
    **_methods("link.simplify link.exterior link.signature link.mirror", KNOTS),
    "Link.from_pd": (lambda link: kn.Link.from_pd(link.pd_code()), KNOTS),
    **_methods("s.components s.crush_map s.cut s.cut_map", SURFACES),
    "s.is_connected, ...": (_topology, SURFACES),
    "s.is_disjoint": (lambda s: s.is_disjoint(s), SURFACES),
}

#: Questions, for most of which no polynomial algorithm is known.
QUESTIONS = {
    **_functions(
        "is_sphere summands is_haken is_small find_essential_surface find_almost_normal_sphere",
        CLOSED,
    ),
    **_functions("is_ball is_solid_torus handlebody_genus find_compressing_disc", BOUNDED | IDEAL),
    **_functions("is_zero_efficient find_sphere_or_disc find_surface", MANIFOLDS),
    **_functions("is_irreducible find_reducing_sphere identify decompose", MANIFOLDS),
    **_functions("is_hyperbolic find_essential_torus", MANIFOLDS),
    **_functions("find_essential_annulus volume norm_ball", IDEAL),
    **_functions("strict_angle_structure angle_obstruction", IDEAL),
    **_functions("is_unknot genus seifert_surface is_fibred alexander_polynomial", KNOTS),
    **_functions("knot_type knot_factors crosscap_bounds is_split", KNOTS),
    **_functions("draw_face_pairing draw_vertex_link", MANIFOLDS),
    **_functions("is_incompressible draw_surface", SURFACES),
    "is_fibred(exterior)": (kn.is_fibred, IDEAL),
    "is_homeomorphic": (lambda t: kn.is_homeomorphic(t, scramble(t, t.size, 1)), MANIFOLDS),
    "is_same_knot": (lambda link: kn.is_same_knot(link, link.mirror()), KNOTS),
    "covers(2)": (lambda t: kn.covers(t, 2), CHAINS | IDEAL),
    "turaev_viro(5)": (lambda t: kn.turaev_viro(t, 5), CLOSED),
    "prove, verify sphere": (_proved("sphere"), CLOSED),
    "prove, verify handlebody": (_proved("handlebody"), BOUNDED),
    "prove, verify unknot": (_proved("unknot"), KNOTS),
}

#: Lists, whose length may itself be exponential. They are tried on the families with short ones.
LISTS = {
    **_functions("vertex_surfaces fundamental_surfaces", CHAINS),
    **_functions("veering_structures", IDEAL),
    **_functions("taut_structures vertex_angle_structures", CHAINS),
    **_functions("boundary_slopes", IDEAL),
    "essential_surfaces(2)": (lambda t: kn.essential_surfaces(t, 2), HYPERBOLIC),
    "pachner_path": (lambda t: kn.pachner_path(t, t.apply(t.moves("2-3")[0])), CHAINS),
    "retriangulations": (lambda t: next(iter(kn.retriangulations(t))), CHAINS),
}

#: For each group: its calls, and the sizes of the rungs.
GROUPS = {
    "structure": (STRUCTURE, (100, 300, 1000, 3000)),
    "questions": (QUESTIONS, (10, 30, 100, 300)),
    "lists": (LISTS, (10, 30, 100, 300)),
}


def ladders(group):
    """The pairs (call, family) of a group."""
    return [(call, name) for call, (_, families) in GROUPS[group][0].items() for name in families]


def climb(group, call, family, cap=CAP):
    """The rungs of one ladder, each measured in a fork of this process, which must have no threads.

    A rung has a ``size``, and an ``outcome``: "done", with ``seconds`` and ``megabytes``; "stopped"
    at the cap; or "gave up", by `Undecided` or `LimitExceeded`. Input that the call does not take
    gives no rung.
    """
    _import_everything()
    calls, sizes = GROUPS[group]
    rungs = []
    for n in sizes:
        subject = _member(family, n)
        if rung := _in_a_fork(partial(_measured, calls[call][0], subject), cap):
            rungs.append({"size": _size(subject), **rung})
            if rung["outcome"] != "done":
                break
    return rungs


@cache
def _import_everything():
    """So that no rung pays for an import."""
    layers = "lpcore", "triangulation", "surfaces", "angles", "recognition", "check", "views"
    for layer in *layers, "questions", "proofs", "files":
        package = importlib.import_module(f"kneser.{layer}")
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            if not module.name.endswith(("_server", "__main__")):
                importlib.import_module(module.name)
    for name in "numpy", "scipy.sparse.linalg", "highspy", "flint":
        importlib.import_module(name)


@cache
def _member(family, n):
    return FAMILIES[family](n)


def _size(subject):
    if isinstance(subject, kn.Link):
        return subject.crossing_count
    return getattr(subject, "triangulation", subject).size


def _measured(function, subject):
    def seconds():
        start = time.perf_counter()  # HiGHS works in other threads, and pplpy in a child
        function(subject)
        return time.perf_counter() - start

    try:
        return dict(
            zip(("seconds", "megabytes"), with_memory(seconds), strict=True), outcome="done"
        )
    except kn.PreconditionError:
        return None
    except (kn.Undecided, kn.LimitExceeded, MemoryError):
        return {"outcome": "gave up"}


def _in_a_fork(measure, cap):
    """What ``measure`` returns in a child, which the system ends at the cap, even inside C."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            os.setpgid(0, 0)
            for number in signal.SIGPROF, signal.SIGALRM:
                signal.signal(number, signal.SIG_DFL)
            if "KNESER_LADDER_STACKS" in os.environ:
                faulthandler.register(signal.SIGPROF, chain=True)
            signal.alarm(WALL_CAP)
            signal.setitimer(signal.ITIMER_PROF, cap)
            os.write(writing, pickle.dumps(measure()))
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(0)
    os.close(writing)
    os.waitid(os.P_PID, child, os.WEXITED | os.WNOWAIT)
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(child, signal.SIGKILL)  # any library process that it started
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    with open(reading, "rb") as pipe:
        reply = pipe.read()
    if -status in (signal.SIGPROF, signal.SIGALRM):
        return {"outcome": "stopped"}
    return pickle.loads(reply) if reply else {"outcome": "failed"}


def described(rungs):
    """One line for a ladder."""
    return "  ".join(
        f"{r['size']}: " + (f"{1000 * r['seconds']:.0f} ms" if "seconds" in r else r["outcome"])
        for r in rungs
    )


if __name__ == "__main__":
    for group in GROUPS:
        for call, family in ladders(group):
            if all(word in f"{group} {call} {family}" for word in sys.argv[1:]):
                print(f"{call} | {family} | {described(climb(group, call, family))}", flush=True)
