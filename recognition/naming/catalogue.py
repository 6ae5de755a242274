"""The blocks that are looked for. Adding one here is all that it takes to recognise a new family.

The fibres and the orientation of each are checked in the tests, with chains of several lengths. A
further layer in a chain is a Dehn twist along an annulus, so one fibre changes linearly with it.
"""

from kneser.recognition.naming.block import Block
from kneser.triangulation.manifolds import saturated
from kneser.triangulation.manifolds.matrices import Matrix
from kneser.triangulation.manifolds.seifert import Base

# Saturated blocks: fibred over a polygon, with an annulus over each side.

PRISM = Block("prism", *saturated.PRISM, lambda: [(1, saturated.PRISM_OBSTRUCTION)], symmetry=1)
CUBE = Block(
    "cube",
    "gbvPcaafdeaxx",
    "0:1032 4:1230 3:3210 0:0321 5:2301 3:2103 4:0123 5:3012",
    lambda: [(1, -2)],
)

#: Rings of one, two and three annuli round a reflector.
_STRIPS = {
    saturated.REFLECTOR.signature: saturated.REFLECTOR.ports,
    "gHLHKcbdeffjjjaj": "0:3021 3:3120 5:2310 2:0231",
    "jHLHusskbdeghiijjjjssq": "0:3021 3:3120 6:2310 2:0231 5:2310 8:3120",
}
_TWISTED_STRIPS = {
    saturated.TWISTED_REFLECTOR.signature: saturated.TWISTED_REFLECTOR.ports,
    "gHLHKcbdeffjjjfx": "0:3021 3:3120 5:2130 2:0231",
    "jHLHusskbdeghiijjjjsho": "0:3021 3:3120 6:2310 2:0231 5:2130 8:3120",
}
REFLECTOR, *_LONG_REFLECTORS = (
    Block("reflector strip", signature, ports, base=Base(reflectors=1))
    for signature, ports in _STRIPS.items()
)
TWISTED_REFLECTOR, *_LONG_TWISTED_REFLECTORS = (
    Block("twisted reflector strip", signature, ports, base=Base(kind="o2", twisted=1))
    for signature, ports in _TWISTED_STRIPS.items()
)

# Blocks that are bounded by one torus.

SOLID_TORUS = Block("layered solid torus", "bGaj", "0:2130 0:2031", tori=(Matrix(2, 1, 1, 1),))
_CHAINED = (
    Block(
        "capped layered chain",
        "dHPabccefv",
        "0:0231 2:3021",
        lambda n: [(2, 1), (n, 1)],
        chains="1:1203",
        tori=(Matrix(-1, 1, 1, -2),),
    ),
    Block(
        "capped layered chain",
        "fLHPccddeehsrta",
        "1:0321 4:0321",
        lambda n: [(2, 1), (n + 1, n)],
        chains="0:3021",
        tori=(Matrix(-1, 1, -3, 2),),
    ),
)

#: Exteriors of the trefoil, which many minimal triangulations of Seifert spaces are built on.
_TREFOILS = tuple(
    Block("trefoil exterior", signature, port, fibres, tori=(edges,))
    for signature, port, fibres, edges in (
        ("hLHvkQcdegfgghsaqfkn", "1:0321 4:0321", lambda: [(2, -1), (3, -1)], Matrix(1, 1, 2, 3)),
        ("hLPLHkbcdfgfgxnnxknk", "4:0231 6:1023", lambda: [(2, -1), (3, -1)], Matrix(1, 1, 2, 3)),
        ("hfLLkQdfeggfgrxuugso", "0:0312 3:0312", lambda: [(2, -1), (3, -2)], Matrix(4, 3, 1, 1)),
    )
)

# Closed blocks: a name, a signature, the chains, and the fibres over the sphere.

_PLUGGED = "plugged solid torus"
_CLOSED = (
    ("layered loop", "bkaagb", "0:0132", lambda n: [(1, -n)]),
    ("twisted layered loop", "bkaajj", "0:0213", lambda n: [(2, -1), (2, 1), (n, 1)]),
    ("triangular pillow", "cPcbbbaai", "", lambda: [(1, 3)]),
    (
        "layered chain pair",
        "cPcbbbqxh",
        "0:0123 1:2031",
        lambda m, n: [(2, 1), (m + 1, -1), (n + 1, -1)],
    ),
    (_PLUGGED, "fvPQcceddeerrnskr", "", lambda: [(2, -1), (3, 1), (4, 1)]),
    (_PLUGGED, "fvPQcdecedekrsnrs", "", lambda: [(2, -1), (3, 1), (5, 1)]),
    (_PLUGGED, "gvLQQcdefeffnjndspx", "1:1032", lambda n: [(2, -1), (3, 1), (n + 5, 1)]),
    (
        _PLUGGED,
        "gvLQQcdefeffjwnpjhe",
        "0:3012 5:0132",
        lambda m, n: [(2, -1), (m + 3, 1), (n + 3, 1)],
    ),
    (_PLUGGED, "gvLQQcedffefvksidsi", "4:2013", lambda n: [(3, -2), (3, 1), (n + 2, 1)]),
    (_PLUGGED, "hvLAQkcdfeggfgjwajplhj", "0:3012", lambda n: [(2, -1), (3, 1), (n + 6, 1)]),
    (_PLUGGED, "ivLLQQccdhefgghhwrawmeroc", "", lambda: [(2, -1), (3, 1), (8, 1)]),
)

#: Fibred over the projective plane: S² ×~ S¹, and RP² × S¹.
_PROJECTIVE = (
    Block("twisted sphere bundle", "cPcbbbajs", "", lambda: [(1, 1)], Base(1, "n1")),
    Block("projective plane bundle", "dLQbcccahqx", base=Base(1, "n1")),
)

#: In the order in which they are tried.
BLOCKS = (
    SOLID_TORUS,
    PRISM,
    CUBE,
    REFLECTOR,
    TWISTED_REFLECTOR,
    *_LONG_REFLECTORS,
    *_LONG_TWISTED_REFLECTORS,
    *_CHAINED,
    *_TREFOILS,
    *(
        Block(name, signature, "", fibres, chains=chains)
        for name, signature, chains, fibres in _CLOSED
    ),
    *_PROJECTIVE,
)
