"""``kneser angles``."""

import kneser as kn


def test_text_shows_fractions_of_pi(kneser):
    assert "π/2 0 π/2 | 0 0 π\n" in kneser("angles cPcbbbiht").out
    assert kneser("angles bkaagj --strict").out == "no strict angle structure\n"
    assert kneser("angles bkaagj --taut").out == "0 taut structures\n"


def test_json_holds_exact_angles(kneser):
    assert kneser("angles cPcbbbiht --strict --json").answer["angles"] == [["1/3"] * 3] * 2
    assert kneser("angles bkaagj --strict --json").answer is None
    [veering] = kneser("angles cPcbbbiht --veering --json").answer
    assert (veering["isosig"], veering["edge_colours"]) == ("cPcbbbiht_12", ["red", "blue"])


def test_structures_are_saved_for_regina(kneser):
    assert kneser("angles cPcbbbiht bkaagj bGaj --output all.rga").status == 0
    expected = kn.vertex_angle_structures("cPcbbbiht") + kn.vertex_angle_structures("bGaj")
    assert [s for _, s in kn.read_angle_structures("all.rga")] == expected


def test_certificates(kneser):
    for question in "cPcbbbiht --strict", "bkaagj --strict", "cPcbbbiht --taut":
        assert kneser(f"angles {question} --certificate a.cert") == kneser(f"angles {question}")
        assert kneser("verify a.cert").out.startswith("Proved")
    assert kneser("angles cPcbbbiht --certificate x.cert").complains(2, "--strict or --taut")


def test_one_kind_at_a_time(kneser):
    assert kneser("angles cPcbbbiht --taut --strict").complains(2, "not allowed")


def test_methods(kneser):
    plain = "angles cPcbbbiht --taut"
    assert kneser(f"{plain} --method double-description") == kneser(plain)
    assert kneser("angles bGaj --strict --method double-description").complains(2, "only lists")
