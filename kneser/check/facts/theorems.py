"""The results that several rules trust. One that a single rule needs stands in its file."""

from ..core.theorems import IN_THE_FORMAT, Theorem

MOVES = Theorem(
    "Local moves",
    "under the conditions that the format lists, each move keeps the manifold",
    "Pachner 1991; Burton, Computational topology with Regina, 2013",
)
TRUNCATION = Theorem(
    "Truncation",
    "the format's subdivision triangulates the manifold with its ideal vertices cut off",
    IN_THE_FORMAT,
)
CUTTING = Theorem(
    "Cutting",
    "the format's construction triangulates the manifold cut along a compact normal surface",
    IN_THE_FORMAT,
)
OCTAHEDRA = Theorem(
    "The octahedral decomposition",
    "four tetrahedra at each crossing of a knot's diagram triangulate the knot's exterior",
    "Weeks, Computation of hyperbolic structures in knot theory, 2005",
)
CRUSHING = Theorem(
    "Crushing",
    "in a compact orientable triangulation, crushing a normal sphere or disc only undoes "
    "connected sums, cuts along discs, fills boundary spheres, and deletes components that are "
    "B3, S3, RP3, L(3,1) or S2xS1",
    "Jaco-Rubinstein 2003; Burton 2014",
)
NON_ORIENTABLE_CRUSHING = Theorem(
    "Non-orientable crushing",
    "in a closed triangulation, crushing a normal sphere either leaves an invalid edge, or only "
    "undoes connected sums and deletes components that are S3, RP3, L(3,1) or sphere bundles",
    "Burton 2014",
)
QUADS = Theorem(
    "Quad coordinates",
    "an admissible solution of the quad equations that does not spin is a compact normal "
    "surface, which its quads determine up to vertex links",
    "Tollefson 1998",
)
NORMALISATION = Theorem(
    "Normalisation",
    "if the manifold of a compact triangulation has an essential sphere or a compressing disc, "
    "then some normal sphere or disc is not a vertex link",
    "Kneser 1929; Haken 1961",
)
TWO_SIDED_PLANES = Theorem(
    "Two-sided projective planes",
    "a normal sum of which one term is a two-sided projective plane is not a union of spheres "
    "and discs",
    IN_THE_FORMAT,
)
ONE_TETRAHEDRON = Theorem(
    "One tetrahedron",
    "a compact orientable triangulation with one tetrahedron and H1 = 0 is B3 or S3",
    "by listing the gluings; Jaco-Rubinstein 2003",
)
VERTICES = Theorem(
    "Several vertices",
    "a closed connected orientable 0-efficient triangulation with several vertices is S3",
    "Jaco-Rubinstein 2003, 5.1",
)
OCTAGON = Theorem(
    "Almost normal spheres",
    "a closed orientable 0-efficient triangulation with one vertex is S3 exactly when it has an "
    "almost normal sphere with one octagon",
    "Rubinstein 1995; Thompson 1994; Jaco-Rubinstein 2003, 5.12",
)
PRIMES = Theorem(
    "Prime decomposition",
    "a compact connected orientable manifold without boundary spheres is a connected sum of "
    "prime manifolds, which are unique up to order",
    "Kneser 1929; Milnor 1962; Hempel, 3-Manifolds, 1976",
)
NON_ORIENTABLE_PRIMES = Theorem(
    "Non-orientable prime decomposition",
    "the prime summands of a closed connected non-orientable manifold are unique up to order, "
    "once each S2xS1 is replaced by the twisted bundle, which gives the same sum",
    "Kneser 1929; Hempel, 3-Manifolds, 1976",
)
ALEXANDER = Theorem(
    "Alexander's theorem", "the exterior of a knot in S3 is irreducible", "Alexander 1924"
)
ANGLES = Theorem(
    "Strict angles",
    "an orientable ideal triangulation with a strict angle structure is irreducible, and is "
    "bounded by incompressible tori",
    "Casson; Lackenby 2000",
)
HYPERBOLISATION = Theorem(
    "Hyperbolisation",
    "an orientable ideal triangulation with a strict angle structure has no essential torus or "
    "annulus, and so has a complete hyperbolic metric of finite volume",
    "Casson; Lackenby 2000; Thurston 1982",
)
