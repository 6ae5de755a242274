"""The loops over all tetrahedra behind relabelling, subdividing, coning and isomorphisms."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from kneser.triangulation.core._gluings cimport (
    EDGE_ENDS, EDGE_NUMBER, PERM_IMAGE, PERM_INVERSE, PERM_PRODUCT, PERM_SWAP, Gluings, Skeleton,
    allocate, glue, perm_code, perm_t,
)
from kneser.triangulation.core._memory cimport resized

cdef enum:
    OUTSIDE = 255


cdef int* new_ints(size_t count) except NULL:
    """An array filled with -1."""
    cdef int* values = <int*>resized(NULL, count, sizeof(int))
    memset(values, 0xFF, sizeof(int) * count)
    return values


def rename_vertices(Gluings g not None, bytes names not None):
    """The same tetrahedra, where the code ``names[t]`` takes t's old vertex names to the new."""
    if len(names) != g.size or max(names, default=0) >= 24:
        raise ValueError("each tetrahedron needs the code of a permutation")
    cdef const perm_t* name = names
    cdef Gluings h = allocate(type(g), g.size)
    cdef int slot, t, u
    for slot in range(4 * g.size):
        t, u = slot >> 2, g.adj[slot]
        if u >= 0:
            glue(
                h.adj, h.perm, t, PERM_IMAGE[name[t]][slot & 3], u,
                PERM_PRODUCT[name[u]][PERM_PRODUCT[g.perm[slot]][PERM_INVERSE[name[t]]]],
            )
    return h


def substitute(Gluings g not None, bytes inner, bytes gluing, bytes outer, bytes dropped):
    """Replace each tetrahedron by the pieces of a `subdivision.Pattern`, whose tables these are.

    If bit v of ``dropped[t]`` is set, piece v of the last four is left out of tetrahedron t.
    """
    cdef int pieces = len(inner) // 4
    cdef const unsigned char* inner_at = inner
    cdef const perm_t* gluing_at = gluing
    cdef const unsigned char* outer_at = outer
    cdef const unsigned char* dropped_at = dropped
    cdef Gluings h = allocate(
        type(g), <long long>pieces * g.size - sum([mask.bit_count() for mask in <object>dropped])
    )
    cdef int* number = new_ints(<size_t>pieces * g.size)
    cdef int t, i, f, here, there, count = 0
    cdef perm_t p
    for t in range(g.size):
        for i in range(pieces):
            if i < pieces - 4 or not dropped_at[t] >> (i - pieces + 4) & 1:
                number[pieces * t + i] = count
                count += 1
    for t in range(g.size):
        for i in range(pieces):
            here = number[pieces * t + i]
            for f in range(4):
                if inner_at[4 * i + f] != OUTSIDE:
                    p, there = gluing_at[4 * i + f], number[pieces * t + inner_at[4 * i + f]]
                elif g.adj[4 * t + f] >= 0:
                    p = g.perm[4 * t + f]
                    there = number[pieces * g.adj[4 * t + f] + outer_at[24 * i + p]]
                else:
                    continue
                if here >= 0 and there >= 0:
                    h.adj[4 * here + f], h.perm[4 * here + f] = there, p
    free(number)
    return h


def cone(Gluings g not None, list faces not None):
    """Attach a cone on these unglued faces 4t + f, numbered as `coning.cone_boundary` says."""
    cdef Gluings h = allocate(type(g), g.size + len(faces))
    cdef int slot, t, f, side, a, b, face, count = g.size
    cdef perm_t start, p
    memcpy(h.adj, g.adj, 4 * sizeof(int) * g.size)
    memcpy(h.perm, g.perm, 4 * <size_t>g.size)
    for slot in faces:
        glue(h.adj, h.perm, slot >> 2, slot & 3, count, 0)
        count += 1
    for slot in faces:
        f = slot & 3
        for side in range(4):
            if h.adj[4 * h.adj[slot] + side] >= 0:
                continue
            a, b = EDGE_ENDS[5 - EDGE_NUMBER[f][side]][0], EDGE_ENDS[5 - EDGE_NUMBER[f][side]][1]
            start = p = perm_code(a, b, side, f)
            face = slot - f + side
            while g.adj[face] >= 0:  # turn round the edge ab, to the next unglued face
                p = PERM_PRODUCT[PERM_PRODUCT[g.perm[face]][p]][PERM_SWAP[2][3]]
                face = 4 * g.adj[face] + PERM_IMAGE[p][2]
            p = PERM_PRODUCT[PERM_PRODUCT[p][PERM_SWAP[2][3]]][PERM_INVERSE[start]]
            if h.adj[face] >= 0:
                glue(h.adj, h.perm, h.adj[slot], side, h.adj[face], p)
    return h


cdef inline int degree(const Skeleton* s, int t, int a, int b) noexcept:
    cdef int edge = s.edge_of[6 * t + EDGE_NUMBER[a][b]]
    return s.edge_start[edge + 1] - s.edge_start[edge]


cdef bint extends(Gluings g, Gluings h, int* image, int* name, int* queue, int* reached) noexcept:
    """Spread the map of the tetrahedra in the queue through g. Returns whether it is consistent.

    image[g.size + u] is the preimage of u. Edge degrees are compared to fail early.
    """
    cdef int t, u, f, e, a, b, slot, other, head = 0
    cdef perm_t p
    while head < reached[0]:
        t = queue[head]
        head += 1
        for e in range(6):
            a, b = EDGE_ENDS[e][0], EDGE_ENDS[e][1]
            if degree(g._skeleton, t, a, b) != degree(
                h._skeleton, image[t], PERM_IMAGE[name[t]][a], PERM_IMAGE[name[t]][b]
            ):
                return False
        for f in range(4):
            slot, other = 4 * t + f, 4 * image[t] + PERM_IMAGE[name[t]][f]
            u = g.adj[slot]
            if (u < 0) != (h.adj[other] < 0):
                return False
            if u < 0:
                continue
            p = PERM_PRODUCT[h.perm[other]][PERM_PRODUCT[name[t]][PERM_INVERSE[g.perm[slot]]]]
            if image[u] < 0 and image[g.size + h.adj[other]] < 0:
                image[u], image[g.size + h.adj[other]], name[u] = h.adj[other], u, p
                queue[reached[0]] = u
                reached[0] += 1
            elif image[u] != h.adj[other] or name[u] != p:
                return False
    return True


def next_isomorphism(Gluings g not None, Gluings h not None, int start):
    """The first isomorphism between connected triangulations from ``start`` on, or None.

    Start s sends tetrahedron 0 to s // 24 by the permutation with code s % 24. The result lists
    the start of the image of every tetrahedron.
    """
    if g.size != h.size or g.skeleton().edges != h.skeleton().edges:
        return None
    cdef int* image = new_ints(4 * <size_t>g.size)
    cdef int* name = image + 2 * g.size
    cdef int* queue = name + g.size
    cdef int i, reached
    try:
        for start in range(start, 24 * g.size):
            image[0], image[g.size + start // 24], name[0] = start // 24, 0, start % 24
            queue[0], reached = 0, 1
            if extends(g, h, image, name, queue, &reached):
                return [24 * image[i] + name[i] for i in range(g.size)]
            for i in range(reached):
                image[g.size + image[queue[i]]] = -1
                image[queue[i]] = -1
            PyErr_CheckSignals()
        return None
    finally:
        free(image)
