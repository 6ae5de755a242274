"""Finding a fixed pattern of gluings in a triangulation, as `patterns.Pattern` compiles it."""

from libc.stdlib cimport free

from kneser.triangulation.core._gluings cimport (
    PERM_IMAGE, PERM_INVERSE, PERM_PRODUCT, PERM_SWAP, Gluings, perm_t,
)
from kneser.triangulation.core._memory cimport resized

cdef enum:
    CROSS, CHECK, STRETCH  # the kinds of step
    WIDTH = 5              # the bytes of a step: kind, node, face, other node, permutation
    NODES = 32
    SLACK = 3              # how many layers of a chain may belong to the rest of a pattern


cdef class Finder:
    """Places patterns on the tetrahedra of one triangulation that are not marked in ``taken``."""

    cdef Gluings g
    cdef readonly bytearray taken
    cdef char* busy
    cdef int* trail        # the tetrahedra of the placement so far
    cdef int depth
    cdef const unsigned char* steps
    cdef int count
    cdef int tet[NODES]
    cdef perm_t frame[NODES]
    cdef int length[NODES]
    cdef int nodes
    cdef list found

    def __cinit__(self, Gluings g not None):
        self.g, self.taken = g, bytearray(g.size)
        self.trail = <int*>resized(NULL, g.size + 1, sizeof(int))

    def __dealloc__(self):
        free(self.trail)

    def placements(self, bytes program not None, int nodes, int first, int stop):
        """Each placement that puts node 0 on a flag, 24 tet + permutation, from first up to stop.

        It is given as the flags of the nodes, the lengths of the chains that end at them, and all
        the tetrahedra.
        """
        cdef int flag
        if not (0 < nodes <= NODES and first >= 0 and len(self.taken) == self.g.size):
            raise ValueError("a malformed pattern or range")
        self.steps, self.count, self.nodes = program, len(program) // WIDTH, nodes
        self.busy, self.found, self.depth = self.taken, [], 0
        for flag in range(first, min(stop, 24 * self.g.size)):
            self.place(-1, 0, flag // 24, flag % 24)
        return self.found

    cdef inline void take(self, int tet) noexcept:
        self.busy[tet], self.trail[self.depth] = 1, tet
        self.depth += 1

    cdef inline void release(self) noexcept:
        self.depth -= 1
        self.busy[self.trail[self.depth]] = 0

    cdef int place(self, int index, int node, int tet, perm_t frame) except -1:
        if tet >= 0 and not self.busy[tet]:
            self.tet[node], self.frame[node], self.length[node] = tet, frame, 0
            self.take(tet)
            self.follow(index + 1)
            self.release()
        return 0

    cdef int follow(self, int index) except -1:
        """Carry out the steps from this one on, in every way."""
        cdef const unsigned char* step
        cdef int slot, i
        cdef perm_t frame
        while index < self.count:
            step = self.steps + WIDTH * index
            if step[0] == STRETCH:
                return self.stretch(index, step)
            frame = self.frame[step[1]]
            slot = 4 * self.tet[step[1]] + PERM_IMAGE[frame][step[2]]
            frame = PERM_PRODUCT[self.g.perm[slot]][PERM_PRODUCT[frame][PERM_INVERSE[step[4]]]]
            if step[0] == CROSS:
                return self.place(index, step[3], self.g.adj[slot], frame)
            if self.g.adj[slot] != self.tet[step[3]] or frame != self.frame[step[3]]:
                return 0
            index += 1
        self.found.append((
            [24 * self.tet[i] + self.frame[i] for i in range(self.nodes)],
            [self.length[i] for i in range(self.nodes)],
            [self.trail[i] for i in range(self.depth)],
        ))
        return 0

    cdef int stretch(self, int index, const unsigned char* step) except -1:
        """Run to the end of a chain, and try its last few tetrahedra as the other node.

        In the chain's own numbering, faces 0 and 3 lead on, by the swaps (0 1) and (2 3).
        """
        cdef int tet = self.tet[step[1]], layers = 0, near, far, tried
        cdef perm_t frame = PERM_PRODUCT[self.frame[step[1]]][step[4]], ahead
        cdef int tets[SLACK + 1]
        cdef perm_t frames[SLACK + 1]
        while True:
            tets[layers % (SLACK + 1)], frames[layers % (SLACK + 1)] = tet, frame
            near, far = 4 * tet + PERM_IMAGE[frame][0], 4 * tet + PERM_IMAGE[frame][3]
            tet = self.g.adj[near]
            if tet < 0 or tet != self.g.adj[far] or self.busy[tet]:
                break
            ahead = PERM_PRODUCT[self.g.perm[near]][PERM_PRODUCT[frame][PERM_SWAP[0][1]]]
            if ahead != PERM_PRODUCT[self.g.perm[far]][PERM_PRODUCT[frame][PERM_SWAP[2][3]]]:
                break
            frame = ahead
            self.take(tet)
            layers += 1
        for tried in range(layers + 1):
            if tried <= SLACK:
                near = (layers - tried) % (SLACK + 1)
                self.tet[step[3]], self.length[step[3]] = tets[near], layers - tried + 1
                self.frame[step[3]] = PERM_PRODUCT[frames[near]][PERM_INVERSE[step[4]]]
                self.follow(index + 1)
            if tried < layers:
                self.release()
        return 0
