"""Censuses and sweeps."""

import hashlib
import json
import random
import resource
import subprocess
import sys
import time

import pytest

import kneser as kn
from bench.peers import method
from tests.support.census import regina_census, regina_search
from tests.support.cluster import Cluster
from tests.support.oracle import ask, needs

KNESER = [sys.executable, "-m", "kneser"]
REGINA_LOOP = """
import sys, regina
for line in open(sys.argv[1]):
    print(line.strip(), regina.Triangulation3.fromIsoSig(line.strip()).isSphere())
"""


def our_count(n, orientable, finite, prune):
    return sum(1 for _ in kn.census(n, orientable=orientable, finite=finite, prune=prune))


@method("`findAllPerms`, counting only")
def regina_count(n, orientable, finite, prune):
    """Regina's search alone: unlike ours, it builds no triangulation and tries no move."""
    count = 0

    def tally(_):
        nonlocal count
        count += 1

    regina_search(n, orientable, finite, False, prune, tally)
    return count


@pytest.mark.long
@pytest.mark.work("closed orientable census of 6 tetrahedra")
def test_closed_census(race):
    assert race(our_count, regina_count, 6, True, True, None, size=6) == 52946


@pytest.mark.long
@pytest.mark.work("minimal prime candidates of 8 tetrahedra")
@pytest.mark.exhaustive
def test_prime_census(race):
    def about_as_few(ours, theirs):
        return ours <= 1.01 * theirs

    assert race(our_count, regina_count, 8, True, True, "prime", size=8, agree=about_as_few) >= 945


@needs("regina")
@pytest.mark.long
@pytest.mark.work("minimal triangulations among the candidates of 7 and 8")
@pytest.mark.exhaustive
def test_minimal_triangulations_are_kept(figure):
    def tabulated(signatures):
        import regina

        hits = map(regina.Census.lookup, signatures)
        return sum(any("Closed census" in hit.db().desc() for hit in found) for found in hits)

    counts = []
    for orientable in True, False:
        for n in 7, 8:
            found = kn.census(n, orientable=orientable, finite=True, prune="p2-irreducible")
            counts.append(ask(tabulated, [t.isosig() for t in found], timeout=3600))
    assert counts == [309, 945, 17, 59]
    figure("309 and 945 orientable, 17 and 59 non-orientable, by Regina's tables")


def digest(signatures):
    return len(signatures), hashlib.sha256(" ".join(signatures).encode()).hexdigest()


@needs("regina")
@pytest.mark.long
@pytest.mark.work("censuses of up to 5 tetrahedra")
@pytest.mark.exhaustive
def test_census_agrees(figure):
    classes = [(o, f, b) for o in (True, False) for f in (True, False) for b in (False, True)]
    total = 0
    for n in range(1, 6):
        for orientable, finite, boundary in classes:
            if n == 5 and not orientable and not finite:
                continue
            found = kn.census(n, orientable=orientable, finite=finite, boundary=boundary)
            ours = digest(sorted(t.isosig() for t in found))
            flags = n, orientable, finite, boundary
            assert ours == ask(lambda *a: digest(regina_census(*a)), *flags, timeout=3600), flags
            total += ours[0]
    figure(f"{total:,} equal signatures, in every class but the non-orientable ideal ones of 5")


def regina_gluings_of(text):
    import regina

    pairing, found = regina.FacetPairing3.fromTextRep(text), []

    def keep(gluings):
        t = gluings.triangulate()
        if t.isValid() and t.isIdeal() and not t.isOrientable():
            found.append(t.isoSig())

    search = regina.GluingPermSearcher3.findAllPerms
    search(pairing, pairing.findAutomorphisms(), False, False, regina.CensusPurge.Nil, keep)
    return digest(sorted(found))


@needs("regina")
@pytest.mark.long
@pytest.mark.work(
    "non-orientable ideal triangulations of 5 tetrahedra, on a sample of face pairings"
)
@pytest.mark.parametrize(("boundary", "sample"), [(False, 1), (2, 2), (4, 6)])
@pytest.mark.exhaustive
def test_largest_class_agrees(figure, boundary, sample):
    total = 0
    for pairing in random.Random(0).sample(list(kn.face_pairings(5, boundary=boundary)), sample):
        found = kn.census(5, orientable=False, finite=False, boundary=boundary, pairings=[pairing])
        ours = digest(sorted(t.isosig() for t in found))
        assert ours == ask(regina_gluings_of, pairing.text(), timeout=3600)
        total += ours[0]
    figure(f"{total:,} equal signatures with {int(boundary)} boundary faces")


def timed(command):
    """The best of three runs."""
    return min(timed_once(command) for _ in range(3))


def timed_once(command):
    """The processor seconds of a command with its workers, its elapsed seconds, and its output."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    elapsed, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, elapsed, printed


@pytest.fixture(scope="module")
def closed_six(tmp_path_factory):
    path = tmp_path_factory.mktemp("census") / "six.txt"
    timed_once([*KNESER, "census", "-t6", "-ifos", path])
    return path


@needs("regina")
@pytest.mark.long
@pytest.mark.work(
    "`kneser is sphere` on the 52,946 closed orientable triangulations of 6 tetrahedra, "
    "against a Python loop over Regina",
)
def test_sphere_sweep(save, closed_six):
    ours, _, answers = timed([*KNESER, "is", "sphere", closed_six, "--jobs=1", "--json"])
    theirs, _, expected = timed([sys.executable, "-c", REGINA_LOOP, closed_six])
    objects = map(json.loads, answers.splitlines())
    assert [f"{o['input']} {o['answer']}" for o in objects] == expected.splitlines()
    save(
        size=6, seconds=ours, peer="regina", stopped=False, peer_seconds=theirs, peer_stopped=False
    )


@needs("regina")
@pytest.mark.long
@pytest.mark.two_cores
@pytest.mark.work("`kneser is sphere` on the census of 6 tetrahedra, two cores, elapsed time")
def test_sphere_sweep_on_two_cores(figure, closed_six):
    command = [*KNESER, "is", "sphere", closed_six]
    (_, one, first), (_, two, second) = (timed([*command, f"--jobs={n}"]) for n in (1, 2))
    _, theirs, _ = timed([sys.executable, "-c", REGINA_LOOP, closed_six])
    assert first == second
    figure(f"{two:.2f} s: {theirs / two:.1f}× the loop over Regina, {one / two:.2f}× one job")


@needs("distributed")
@pytest.mark.two_cores
@pytest.mark.work("Dask against local processes, two each, inputs of 10 ms")
def test_dask_overhead(figure, tmp_path):
    def ten_milliseconds(number):
        end = time.process_time() + 0.01
        while time.process_time() < end:
            pass
        return number

    def elapsed(**where):
        start = time.perf_counter()
        results = kn.sweep(ten_milliseconds, range(1000), **where)
        assert [result.answer for result in results] == list(range(1000))
        return time.perf_counter() - start

    with Cluster(tmp_path) as cluster:
        remote = elapsed(scheduler=cluster.address)
    local = elapsed(jobs=2)
    figure(f"{remote:.2f} s against {local:.2f} s: {remote / local - 1:+.0%}")


@pytest.mark.work("`kneser --help` against importing NumPy")
def test_help(figure):
    commands = [*KNESER, "--help"], [sys.executable, "-c", "import numpy"]
    ours, numpy = (min(timed(command)[1] for _ in range(5)) for command in commands)
    figure(f"{ours * 1000:.0f} ms: {ours / numpy:.2f}× the time")
