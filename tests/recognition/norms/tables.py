"""KnotInfo and LinkInfo (Livingston and Moore), from the package ``database_knotinfo``."""

import functools
import json
import random

import kneser as kn


@functools.cache
def knotinfo():
    """The rows of the 12,965 prime knots of 3 to 13 crossings."""
    from database_knotinfo import link_list

    return link_list()[2:]


@functools.cache
def linkinfo():
    """The rows of the oriented prime links of up to 11 crossings."""
    from database_knotinfo import link_list

    return link_list(proper_links=True)[1:]


def sample(rows, count, seed=0):
    return random.Random(seed).sample(rows, count)


def diagram(row):
    code = row.get("pd_notation") or row["pd_notation_vector"]
    return kn.Link.from_pd(json.loads(code.replace("{", "[").replace("}", "]")))
