"""The published results that the rules rest on."""

MOVES = (
    "Local moves keep the manifold (Pachner 1991; Burton, Computational topology with Regina, 2013)"
)
CRUSHING = (
    "Crushing a sphere or disc only undoes sums, cuts along discs, fills spheres and deletes "
    "B3, S3, RP3, L(3,1) or sphere bundles (Jaco-Rubinstein 2003; Burton 2014)"
)
QUADS = "Quads determine a normal surface up to vertex links (Tollefson 1998)"
CONVERSION = "Quad vertex surfaces determine the standard ones (Burton 2009)"
NORMALISATION = (
    "An essential sphere or disc gives a non-trivial normal one (Kneser 1929; Haken 1961)"
)
VERTICES = (
    "A closed orientable 0-efficient triangulation with several vertices is the 3-sphere "
    "(Jaco-Rubinstein 2003, 5.1)"
)
OCTAGON = (
    "A one-vertex 0-efficient triangulation is the 3-sphere exactly when it has an almost normal "
    "sphere with one octagon (Rubinstein 1995; Thompson 1994; Jaco-Rubinstein 2003, 5.12)"
)
PRIMES = "Prime decompositions exist and are unique (Kneser 1929; Milnor 1962)"
ALEXANDER = "A knot's exterior is irreducible (Alexander 1924)"
ANGLES = "A strict angle structure makes the boundary incompressible (Casson; Lackenby 2000)"
INFINITE_HOMOLOGY = "An irreducible manifold with infinite H1 is Haken (Waldhausen 1968)"
VERTEX_SURFACE = (
    "A Haken manifold has a quad vertex surface that is, or whose double is, incompressible "
    "(Jaco-Oertel 1984; Tollefson 1998)"
)
