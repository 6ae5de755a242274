"""Fibring.

Times are from the diagram, on one core. The knots of up to 13 crossings are KnotInfo's. Most random
knots are not fibred, and their Alexander polynomials show it.
"""

import pytest

import kneser as kn
from bench import families
from bench.peers import method
from bench.phrases import spread
from bench.test_norms import LARGE
from bench.timing import time_once
from tests.recognition.norms.tables import diagram, knotinfo, sample

long = pytest.mark.long

#: Seconds after which a large knot is stopped.
LIMIT = 100


def fibred(code, timeout=None):
    return kn.is_fibred(kn.Link.from_pd(code), timeout=timeout)


@method("an Alexander polynomial that is not monic")
def not_monic(code):
    import regina

    leading = regina.Link.fromPD([list(crossing) for crossing in code]).alexander().leading()
    return None if leading in (1, -1) else False


@method("SnapPy's `knot_floer_homology`", "snappy")
def floer_fibred(code):
    import snappy

    return snappy.Link([list(crossing) for crossing in code]).knot_floer_homology()["fibered"]


def table_rows(count):
    pytest.importorskip("database_knotinfo")
    kn.verify(kn.prove("fibred", "cPcbbbiht"))  # imports
    return sample(knotinfo(), count) if count else knotinfo()


@pytest.mark.work("`is_fibred`, up to 13 crossings")
@pytest.mark.exhaustive
def test_table_knots(figure, full):
    times = {True: [], False: []}
    for row in table_rows(None if full else 300):
        seconds, answer, _ = time_once(kn.is_fibred, diagram(row))
        assert answer == (row["fibered"] == "Y"), row["name"]
        times[answer].append(seconds)
    yes, no = times.values()
    figure(
        f"{len(yes + no):,} knots, all as in KnotInfo: {spread(yes + no)}<br>"
        f"{len(yes):,} fibred: {spread(yes)}<br>{len(no):,} not: {spread(no)}"
    )


@pytest.mark.work("certificates for fibring, up to 13 crossings")
def test_certificates(figure, tmp_path):
    path, sizes, proving, checking = tmp_path / "fibred.cert", [], [], []
    for row in table_rows(100):
        seconds, certificate, _ = time_once(kn.prove, "fibred", diagram(row))
        certificate.save(path)
        checked, claim, _ = time_once(kn.verify, path)
        assert claim.answer == (row["fibered"] == "Y"), row["name"]
        sizes.append(path.stat().st_size)
        proving.append(seconds)
        checking.append(checked)
    figure(
        f"{len(sizes)} knots: at most {max(sizes) / 1000:.1f} kB<br>"
        f"made: {spread(proving)}<br>checked: {spread(checking)}"
    )


@long
@pytest.mark.work("`is_fibred`, 100 crossings")
@pytest.mark.parametrize("family", LARGE)
def test_large_knots(figure, family):
    codes = [code for seed in range(100, 110) for code in LARGE[family](seed)]
    results = [time_once(fibred, code, LIMIT) for code in codes]
    count = sum(answer for _, answer, _ in results)
    assert family != "homogeneous braids" or count == len(codes)  # by Stallings
    figure(f"{family}: {count} of {len(codes)} fibred; {spread([r.seconds for r in results])}")


@pytest.mark.work("`is_fibred`, random knots of 15 to 50 crossings")
@pytest.mark.parametrize("crossings", [15, 20, 30, 40, 50])
def test_against_floer_homology(compare, crossings):
    [code] = families.knots(crossings, seed=100)
    compare(fibred, [not_monic, floer_fibred], code, size=len(code), limit=5)


@pytest.mark.work("`fibred_faces` of a known ball, links of up to 14 crossings")
@pytest.mark.parametrize("components", [2, 3, 4])
def test_fibred_faces(figure, components):
    balls = (kn.norm_ball(kn.Link.from_pd(c)) for c in families.table_link_diagrams(10, components))
    times = [time_once(getattr, ball, "fibred_faces").seconds for ball in balls]
    figure(f"{len(times)} links of {components} components: {spread(times)}")
