"""The taut structures of a small triangulation, by trying each place for π in each tetrahedron."""

from libc.string cimport memset

from kneser.triangulation.core._gluings cimport Gluings, Skeleton

cdef enum:
    MOST_TETRAHEDRA = 9  # beyond this, propagation repays the cost of setting it up

MAX_SIZE = MOST_TETRAHEDRA


cdef struct Search:
    const Skeleton* s
    int size
    int[6 * MOST_TETRAHEDRA] count  # for each edge, its angles of π so far
    int[6 * MOST_TETRAHEDRA] last  # and the last tetrahedron that it meets
    char[3 * MOST_TETRAHEDRA + 1] vector


def small_taut_vectors(Gluings g not None):
    """The rays of the taut cone, as bytes and in increasing order."""
    cdef Search search
    cdef int slot
    cdef list found = []
    if g.size > MOST_TETRAHEDRA:
        raise ValueError("this triangulation is too large for plain backtracking")
    memset(&search, 0, sizeof(Search))
    search.s, search.size, search.vector[3 * g.size] = g.skeleton(), g.size, 1
    for slot in range(6 * g.size):
        search.last[search.s.edge_of[slot]] = slot // 6
    extend(&search, 0, found)
    return found


cdef int extend(Search* search, int tet, list found) except -1:
    """Complete the choices made before this tetrahedron, in every way."""
    cdef const int* edges = search.s.edge_of + 6 * tet
    cdef int k
    if tet == search.size:
        found.append(search.vector[: 3 * tet + 1])
        return 0
    for k in range(2, -1, -1):
        search.vector[3 * tet + k] = 1
        search.count[edges[k]] += 1
        search.count[edges[5 - k]] += 1
        if is_viable(search, tet):
            extend(search, tet + 1, found)
        search.vector[3 * tet + k] = 0
        search.count[edges[k]] -= 1
        search.count[edges[5 - k]] -= 1
    return 0


cdef inline bint is_viable(const Search* search, int tet) noexcept:
    """Whether each internal edge of the tetrahedron has π twice, or may yet."""
    cdef int slot, edge
    for slot in range(6 * tet, 6 * tet + 6):
        edge = search.s.edge_of[slot]
        if search.count[edge] != 2 and not search.s.edge_bounded[edge]:
            if search.count[edge] > 2 or search.last[edge] == tet:
                return False
    return True
