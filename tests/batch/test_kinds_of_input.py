"""Every kind of input that `load` takes means the same in a worker as it does in the driver."""

import pytest

import kneser as kn
from tests.support.oracle import ask, needs


def our_inputs(folder):
    marked = kn.load("cPcbbbiht").with_curves()
    kn.write(folder / "eight.tri", [("eight", marked)])
    inputs = ["bkaagb", "cPcbbbiht_12", marked, marked.orient(), ("label", marked)]
    inputs += [kn.Link.from_braid([1, 1, 1]), kn.Link.from_braid([1, -1]), kn.identify("bkaajj")]
    return [*inputs, folder / "eight.tri", str(folder / "eight.tri"), "m004", "m004(5,1)"]


def peers_inputs():
    import regina
    import snappy

    def snappea(*slope):
        t = regina.SnapPeaTriangulation(regina.ExampleLink.trefoil())
        if slope:
            t.fill(*slope)
        return t

    class Mine(regina.Triangulation3):
        pass

    partly = regina.ExampleSnapPea.whiteheadLink()
    partly.fill(5, 1, 1)
    rebased = snappy.Manifold("m004")
    rebased.set_peripheral_curves([[(1, 0), (3, 1)]])
    lens, trefoil = regina.Example3.lens(7, 2), regina.ExampleLink.trefoil()
    return [
        *(lens, Mine(lens), regina.make_packet(lens), trefoil, regina.make_packet(trefoil)),
        *(regina.Link(2), regina.ExampleLink.whitehead(), regina.SnapPeaTriangulation()),
        *(snappea(), snappea(1, 0), regina.make_packet(snappea(5, 1)), partly),
        *(snappy.Manifold("m004(-5,1)"), snappy.ManifoldHP("m129(0,0)(3,-1)"), rebased),
        *(snappy.Triangulation("m003(-3,1)"), snappy.Triangulation("m000"), snappy.Link("L2a1")),
        snappy.Triangulation("bkaagb", remove_finite_vertices=False),
        *(snappy.Link("4_1").mirror(), snappy.Link(braid_closure=[1, -2, 1, -2, 3])),
    ]


def disagreements(folder, scheduler=None):
    """The inputs that load otherwise in a sweep, or after it has resumed, with both outcomes."""
    inputs = our_inputs(folder) + peers_inputs()

    def direct(item):
        try:
            return kn.load(item)
        except kn.KneserError as error:
            return str(error)

    expected, wrong = list(map(direct, inputs)), []
    for _ in range(2):
        results = kn.sweep(kn.load, inputs, scheduler=scheduler, output=folder / "out", resume=True)
        for result, outcome in zip(results, expected, strict=True):
            if (result.answer if result.error is None else str(result.error)) != outcome:
                wrong.append(f"{type(result.input)} {result!r}, not {outcome!r}")
    return wrong


@needs("regina", "snappy")
def test_every_kind_of_input_loads_alike_in_a_sweep(tmp_path):
    assert ask(disagreements, tmp_path) == []


def resume_with_another_filling(folder):
    import regina

    t = regina.SnapPeaTriangulation(regina.ExampleLink.trefoil())
    t.fill(1, 0)
    (result,) = kn.sweep(kn.is_sphere, [t], output=folder / "out")
    t.fill(5, 1)
    with pytest.raises(kn.InvalidInput, match="other inputs"):
        list(kn.sweep(kn.is_sphere, [t], output=folder / "out", resume=True))
    return result.answer


@needs("regina")
def test_a_filling_counts_in_the_answer_and_in_the_digest(tmp_path):
    assert ask(resume_with_another_filling, tmp_path) is True
