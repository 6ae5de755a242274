"""The peers' quickest ways to the answers that several benchmarks ask for, from a signature.

Regina's function of the same name as Kneser's is often not the quickest. Each list has the
likeliest winner first.
"""

from functools import partial

from bench.peers import Method, method

#: Regina's algorithms for a list of vertex surfaces.
ALGORITHMS = {"VertexDD": "double description", "VertexTree": "tree traversal"}


def regina_call(name):
    """The method of this name of Regina's triangulations."""

    @method(f"`{name}`")
    def answer(signature):
        import regina

        return getattr(regina.Triangulation3(signature), name)()

    return answer


def quad_surfaces(t, algorithm):
    import regina

    choice = getattr(regina.NormalAlg, algorithm)
    return regina.NormalSurfaces(t, regina.NormalCoords.Quad, regina.NormalList.Vertex, choice)


def from_quad_surfaces(answer, label="{}"):
    """For each algorithm, the method that lists the quad vertex surfaces and applies ``answer``."""

    def run(signature, algorithm):
        import regina

        return answer(quad_surfaces(regina.Triangulation3(signature), algorithm))

    return [
        Method(partial(run, algorithm=name), label.format(words))
        for name, words in ALGORITHMS.items()
    ]


@method("SnapPy's FXrays", "snappy")
def fxrays(signature):
    """FXrays alone, without the surface objects that SnapPy builds from its vectors."""
    import snappy

    manifold = snappy.Triangulation(signature, remove_finite_vertices=False)
    return len(manifold._normal_surface_equations().vertex_solutions("FXrays"))


DOUBLE_DESCRIPTION, TREE = QUAD_COUNT = from_quad_surfaces(len)
IDEAL_QUAD_COUNT = [DOUBLE_DESCRIPTION, fxrays, TREE]


def has_no_sphere(surfaces):
    """A closed triangulation with a non-trivial normal sphere has a quad vertex with χ > 0."""
    return not any(surface.eulerChar() > 0 for surface in surfaces)


@method("`nonTrivialSphereOrDisc`")
def searches_for_a_sphere(signature):
    import regina

    return regina.Triangulation3(signature).nonTrivialSphereOrDisc() is None


#: For closed triangulations with one vertex. `isZeroEfficient` is no quicker than the second.
ZERO_EFFICIENCY = [
    from_quad_surfaces(has_no_sphere, "quad vertex surfaces by {}")[0],
    searches_for_a_sphere,
]


def has_incompressible_surface(surfaces):
    """Whether a 0-efficient triangulation is Haken. The surfaces of least genus are tried first."""
    if not has_no_sphere(surfaces):
        return None
    return any(s.isIncompressible() for s in sorted(surfaces, key=lambda s: -s.eulerChar()))


HAKEN = [
    from_quad_surfaces(has_incompressible_surface, "{}, then `isIncompressible`")[0],
    regina_call("isHaken"),
]


def by_covers(degrees, expected):
    """The answer no, if the manifold has more than the expected number of covers of some degree."""

    @method("`enumerateCovers`")
    def answer(signature):
        import regina

        group = regina.Triangulation3(signature).group()
        return False if any(len(group.enumerateCovers(d)) > expected for d in degrees) else None

    return answer


def by_hyperbolic_structure(answer):
    """This answer, if SnapPy finds a solution of positive volume to the gluing equations."""

    @method("SnapPy's hyperbolic structure", "snappy", proven=False)
    def guess(signature):
        import snappy

        manifold = snappy.Manifold(signature)
        kinds = (1,) if answer else (1, 2)  # only positive tetrahedra give strict angles
        is_found = manifold.solution_type(enum=True) in kinds and manifold.volume() > 0.9
        return answer if is_found else None

    return guess


@method("a trivial fundamental group")
def trivial_group(signature):
    import regina

    return regina.Triangulation3(signature).group().countGenerators() == 0 or None


@method("a trivial fundamental group in SnapPy", "snappy")
def snappys_trivial_group(signature):
    import snappy

    return snappy.Triangulation(signature).fundamental_group().num_generators() == 0 or None


@method("`hasStrictAngleStructure`")
def has_strict_angles(signature):
    import regina

    return False if regina.Triangulation3(signature).hasStrictAngleStructure() else None


@method("the knot's determinant, by our script on SnapPy's unsimplified group", "snappy")
def has_determinant(signature):
    """The answer no, if Fox's matrix at t = −1 shows torsion in the double cover."""
    import snappy

    group = snappy.Triangulation(signature).fundamental_group(simplify_presentation=False)
    words, rank = group.relators(as_int_list=True), group.num_generators()

    def matrix(is_odd):
        entries = [0] * (len(words) * rank)
        for row, word in enumerate(words):
            sign = 1
            for letter in word:
                after = -sign if is_odd[abs(letter) - 1] else sign
                entries[row * rank + abs(letter) - 1] += sign if letter > 0 else -after
                sign = after
        return snappy.pari.matrix(len(words), rank, entries)

    [cocycle] = matrix([0] * rank).matkerint()
    factors = matrix([int(value) % 2 for value in cocycle]).matsnf()
    return False if max(factors) > 1 else None


#: For 3-spheres, for other homology spheres, and for ideal exteriors of non-trivial knots.
SPHERE = [snappys_trivial_group, trivial_group, regina_call("isSphere")]
NOT_SPHERE = [by_covers(range(5, 10), 0), regina_call("isSphere"), by_hyperbolic_structure(False)]
NOT_SOLID_TORUS = [
    has_determinant,
    by_covers(range(3, 8), 1),
    has_strict_angles,
    regina_call("isSolidTorus"),
    by_hyperbolic_structure(False),
]
