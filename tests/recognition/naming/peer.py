"""Regina's side of the comparisons, for the oracle's process."""


def sfs(space, joints=0):
    """A Seifert space of ours as Regina's."""
    import regina

    base, punctures = space.base, space.boundaries + joints
    kind = f"b{base.kind.replace('4', '3')}" if punctures or base.has_reflector else base.kind
    genus = base.crosscaps // 2 if base.is_orientable else base.crosscaps
    result = regina.SFSpace(
        getattr(regina.SFSpace.Class, kind), genus, punctures, 0, base.reflectors, base.twisted
    )
    for fibre in space.folded():
        result.insertFibre(*fibre)
    return result


def _triangulations(signatures, simplify):
    import regina

    regina.RandomEngine.reseedWithDefault()
    for signature in signatures:
        t = regina.Triangulation3.fromIsoSig(signature)
        if simplify:
            t.simplify()
        yield t


def recognised(signatures, simplify):
    """The names that Regina reads from the structure of the triangulations."""
    import regina

    names = []
    for t in _triangulations(signatures, simplify):
        standard = regina.StandardTriangulation.recognise(t)
        manifold = standard.manifold() if standard else None
        names.append(manifold.name() if manifold else None)
    return names


def census_names(signatures, simplify=False):
    """The labels of the triangulations in Regina's censuses, without their numbers."""
    import regina

    hits = map(regina.Census.lookup, _triangulations(signatures, simplify))
    return [found[0].name().split(" : ")[0] if found else None for found in hits]


def seifert_names(fibre_lists):
    """The names of Seifert spaces over the sphere. A fibre (a, b) may have a negative a."""
    import regina

    names = []
    for fibres in fibre_lists:
        space = regina.SFSpace()
        for a, b in fibres:
            space.insertFibre(abs(a), b if a > 0 else -b)
        space.reduce()
        names.append(space.name() if space.isLensSpace() else space.structure())
    return names
