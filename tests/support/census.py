"""Regina's census, for the oracle's process."""


def regina_search(n, orientable, finite, boundary, prune, action):
    """Call ``action`` with each set of gluings that Regina's search finds."""
    import regina

    flags = regina.CensusPurge
    purge = {
        None: flags.Nil,
        "minimal": flags.NonMinimal,
        "prime": flags.NonMinimalPrime,
        "p2-irreducible": flags.NonMinimalPrime | flags.P2Reducible,
        "hyperbolic": flags.NonMinimalHyp,
    }[prune]

    def glue(pairing, symmetries):
        search = regina.GluingPermSearcher3.findAllPerms
        search(pairing, symmetries, orientable is True, finite is True, purge, action)

    allowed = regina.BoolSet(boundary is not False, not boundary)
    regina.FacetPairing3.findAllPairings(
        n, allowed, boundary if type(boundary) is int else -1, glue
    )


def regina_census(n, orientable, finite, boundary, prune=None, valid=True):
    """The sorted signatures that ``tricensus`` would give, or with pruning a few more."""
    found = []

    def keep(gluings):
        t = gluings.triangulate()
        wanted = orientable in (None, t.isOrientable()) and finite != t.isIdeal()
        if wanted and (t.isValid() or not valid):
            found.append(t.isoSig())

    regina_search(n, orientable, finite, boundary, prune, keep)
    return sorted(found)
