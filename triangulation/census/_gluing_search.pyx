"""The search over the gluing permutations of one face pairing.

Pairs of faces are glued one after another. Each depth has its own copy of the state, so going back
costs nothing. The state is two union-find structures, on edges and on vertex links. They are small
enough that a union simply renames one class.

**Edges.** An edge class is a fan of tetrahedra with two open ends. A gluing joins two fans, or
closes one up; if it closes with a reversal, the edge is invalid.

**Vertex links.** A *flag* is a tetrahedron with a permutation (v, w, x, f): in the link triangle at
vertex v, the end towards w of the side in face f. ``other`` pairs the flags that meet at a corner
of a link's boundary, so a boundary curve can be walked. Gluing two sides of one link adds a handle
if they lie on different curves, and a cross-cap if they lie on one and point the same way round it.
Neither ever goes away, so a link that must be a sphere or disc is refused at once.

**Isomorphism.** Two triangulations with the same pairing are isomorphic exactly when a symmetry of
the pairing carries one to the other. Only the one with the least sequence of permutations is kept.
Each symmetry waits at the depth where its comparison can go on, so most branches are cut early and
no triangulation is remembered. All six gluings of a tetrahedron with three boundary faces are
alike: the first stands for all, and the symmetries of those three faces are left out.
"""

from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from kneser.triangulation.core._gluings cimport (
    EDGE_NUMBER, PERM_IMAGE, PERM_INVERSE, PERM_PRODUCT, PERM_SIGN, from_arrays, perm_code
)
from kneser.triangulation.core._memory cimport zeroed

from kneser.triangulation.triangulation import Triangulation

from kneser.common.errors import LimitExceeded

cdef enum:
    MOST = 64  # tetrahedra
    BOUNDARY = -1

#: The most bytes that the symmetries of one pairing may take.
SYMMETRY_BYTES = 1 << 28

cdef unsigned char CHOICES[4][4][6]  # the permutations that send one face to another
cdef unsigned char SIDES[4][3]  # the flags (v, w, x, f) that go once round face f
cdef unsigned char TURN[24]  # the flag at the other end of the same side
cdef unsigned char ACROSS[24]  # the flag at the same corner of the same link triangle
cdef unsigned char EDGE[24]  # twice the edge vw, plus 1 if v > w

cdef void make_tables():
    cdef int p, v, w, x, f
    for p in range(24):
        v, w, x, f = PERM_IMAGE[p][0], PERM_IMAGE[p][1], PERM_IMAGE[p][2], PERM_IMAGE[p][3]
        TURN[p], ACROSS[p] = perm_code(v, x, w, f), perm_code(v, w, f, x)
        EDGE[p] = 2 * EDGE_NUMBER[v][w] + (v > w)
    for f in range(4):
        SIDES[f] = [p for p in range(24) if PERM_IMAGE[p][3] == f and PERM_SIGN[p] > 0]
        for v in range(4):
            CHOICES[f][v] = [p for p in range(24) if PERM_IMAGE[p][f] == v]

make_tables()

cdef struct Link:
    short open  # sides still to be glued
    short curves  # boundary curves
    short genus  # cross-caps, and two for each handle
    short on_boundary

cdef struct Fan:
    short degree
    short looped  # crosses a gluing of a tetrahedron to itself

cdef struct Tetrahedron:
    short other[24]  # flags are 32 * tetrahedron + permutation
    Link links[4]  # each class has its data at the member that names it
    Fan fans[6]
    short orientation

cdef struct State:  # followed by the tetrahedra, the edges' classes and the vertices' classes
    int edges, closed_edges
    int excess  # the sum of degree - 4 over the edges of higher degree
    int low  # a bound on the edges that can end with degree 3
    int twisted, ideal

cdef struct Waiting:
    int symmetry, position


cdef inline Tetrahedron* tetrahedra(State* state) noexcept nogil:
    return <Tetrahedron*> (state + 1)


cdef inline short* other(State* state, int flag) noexcept nogil:
    return &tetrahedra(state)[flag >> 5].other[flag & 31]


cdef inline int turn(int flag) noexcept nogil:
    return (flag & ~31) | TURN[flag & 31]


cdef inline int may_be_low(const Fan* fan) noexcept nogil:
    return fan.looped and fan.degree <= 3


cdef class GluingSearch:
    """Lists the gluings of a pairing that obey some rules, one for each isomorphism class.

    ``partners`` gives 4 * tetrahedron + face, or -1, for each face; ``order`` one face of each
    pair, in a tetrahedron that earlier pairs have reached; ``automorphisms`` those of the graph.
    The search stays below the choices in ``prefix``. With ``stop``, it lists the choices that
    survive to that depth in place of triangulations.
    """

    cdef int size, pairs, depth, stop, fixed
    cdef int partners[4 * MOST]
    cdef int neighbours[4 * MOST]
    cdef int order[2 * MOST]
    cdef int depths[4 * MOST]  # when each face is glued
    cdef bint pendant[MOST]  # has three boundary faces
    cdef bint forced[2 * MOST]  # glues a pendant tetrahedron
    cdef unsigned char perms[4 * MOST]
    cdef unsigned char choices[2 * MOST + 1]  # one more than the choice being explored
    cdef unsigned char prefix[2 * MOST]

    cdef bint orientable, non_orientable, discs, finite, ideal, cusped, one_vertex, no_degree_3
    cdef int edge_count

    cdef size_t stride
    cdef char* states
    cdef bytearray symmetry_bytes  # for each symmetry and tetrahedron: its image and permutation
    cdef const unsigned char* symmetries
    cdef size_t symmetry_count
    cdef Waiting* waiting  # a queue for each depth
    cdef int* queued  # for each depth, the lengths of all queues
    cdef readonly bint finished

    def __cinit__(self, partners, order, automorphisms, rules, bytes prefix=b"", stop=None):
        cdef int face, depth
        self.size, self.pairs = len(partners) // 4, len(order)
        self.fixed, self.stop = len(prefix), -1 if stop is None else stop
        if not 0 < self.size <= MOST or max(self.fixed, self.stop) > self.pairs:
            raise ValueError("size or depth out of range")
        memcpy(self.prefix, <const char*> prefix, self.fixed)
        for face in range(4 * self.size):
            self.partners[face] = partners[face]
            self.neighbours[face] = partners[face] >> 2
            self.pendant[face // 4] = partners[face & ~3:(face | 3) + 1].count(BOUNDARY) >= 3
        for depth in range(self.pairs):
            face = self.order[depth] = order[depth]
            self.depths[face] = self.depths[self.partners[face]] = depth
            self.forced[depth] = self.pendant[face // 4] or self.pendant[self.partners[face] // 4]
        self.orientable, self.non_orientable = rules.orientable is True, rules.orientable is False
        self.finite, self.ideal = rules.finite is True, rules.finite is False
        self.discs = not rules.any_link
        self.no_degree_3, self.one_vertex, self.cusped = rules.minimal, rules.prime, rules.cusped
        self.edge_count = self.size + 1 if self.one_vertex else self.size if self.cusped else 0
        self.start_state()
        self.start_symmetries(automorphisms)

    def __dealloc__(self):
        free(self.states)
        free(self.waiting)
        free(self.queued)

    def advance(self, long steps):
        """Try so many gluings, and return the triangulations or prefixes that they complete."""
        cdef list found = []
        cdef bint arrived
        while steps > 0 and not self.finished:
            with nogil:
                arrived = self.descend(&steps)
            if arrived and self.stop < 0:
                found.append(from_arrays(Triangulation, self.size, self.neighbours, self.perms))
            elif arrived:
                found.append(bytes([choice - 1 for choice in self.choices[:self.stop]]))
            steps -= 50  # what the caller will spend on it
        return found

    cdef bint descend(self, long* steps) noexcept nogil:
        """Search on until the next result (True), or the end of the steps or of the tree."""
        cdef int depth, choice, last = self.pairs if self.stop < 0 else self.stop
        cdef State* state
        while steps[0] > 0 and self.depth >= 0:
            depth = self.depth
            choice = self.choices[depth]
            if depth == last:
                self.depth -= 1
                state = self.state(depth)
                if depth < self.pairs or (
                    state.twisted >= self.non_orientable and state.ideal >= self.ideal
                ):
                    return True
            elif choice == (1 if self.forced[depth] else 6):
                self.depth -= 1
            else:
                self.choices[depth] += 1
                steps[0] -= 1
                if depth < self.fixed and choice != self.prefix[depth]:
                    continue
                if self.glue(depth, choice) and self.is_least(depth):
                    self.depth += 1
                    self.choices[depth + 1] = 0
        self.finished = self.depth < 0
        return False

    # The state

    cdef inline State* state(self, int depth) noexcept nogil:
        return <State*> (self.states + depth * self.stride)

    cdef inline short* edge_classes(self, State* state) noexcept nogil:
        """For edge 6 * t + e: twice (8 * t + e) of the edge that names it, plus 1 if reversed."""
        return <short*> (tetrahedra(state) + self.size)

    cdef inline short* vertex_classes(self, State* state) noexcept nogil:
        return self.edge_classes(state) + 6 * self.size

    cdef inline int edge_class(self, State* state, int t, int flag) noexcept nogil:
        return self.edge_classes(state)[6 * t + (EDGE[flag] >> 1)] ^ (EDGE[flag] & 1)

    cdef int start_state(self) except -1:
        cdef int t, i, f, sides
        cdef Tetrahedron* tet
        self.stride = sizeof(State) + self.size * (sizeof(Tetrahedron) + 10 * sizeof(short))
        self.stride += -self.stride % sizeof(int)
        self.states = <char*>zeroed(self.pairs + 1, self.stride)
        cdef State* state = self.state(0)
        state.edges = 6 * self.size
        for t in range(self.size):
            tet = tetrahedra(state) + t
            for i in range(24):
                tet.other[i] = 32 * t + ACROSS[i]
            for i in range(6):
                tet.fans[i].degree = 1
                self.edge_classes(state)[6 * t + i] = 2 * (8 * t + i)
            for i in range(4):
                sides = 0
                for f in range(4):
                    sides += f != i and self.partners[4 * t + f] != BOUNDARY
                tet.links[i] = Link(open=sides, curves=1, genus=0, on_boundary=sides < 3)
                self.vertex_classes(state)[4 * t + i] = 4 * t + i
                state.low += 3 * (4 * t <= self.partners[4 * t + i] < 4 * t + i)
        if self.pairs:
            tetrahedra(state)[self.order[0] // 4].orientation = 1
        return 0

    # Gluing

    cdef bint glue(self, int depth, int choice) noexcept nogil:
        """Make the state of the next depth, and say whether the rules can still be met."""
        cdef int face = self.order[depth], partner = self.partners[face]
        cdef int t = face >> 2, u = partner >> 2, i, a
        cdef int perm = CHOICES[face & 3][partner & 3][choice]
        cdef State* state = self.state(depth)
        cdef int orientation = -PERM_SIGN[perm] * tetrahedra(state)[t].orientation
        cdef bint twisted = tetrahedra(state)[u].orientation == -orientation
        if twisted and self.orientable:
            return False
        state = <State*> memcpy(self.state(depth + 1), state, self.stride)
        self.perms[face], self.perms[partner] = perm, PERM_INVERSE[perm]
        if twisted:
            state.twisted = True
        else:
            tetrahedra(state)[u].orientation = orientation
        state.low -= 3 * (t == u)
        for i in range(3):
            a = SIDES[face & 3][i]
            if not self.join_edges(state, t, a, u, PERM_PRODUCT[perm][a]):
                return False
        if self.edge_count and not self.has_room_for_edges(state, depth + 1 == self.pairs):
            return False
        for i in range(3):
            a = SIDES[face & 3][i]
            if not self.join_links(state, 32 * t + a, 32 * u + PERM_PRODUCT[perm][a]):
                return False
        return not (self.one_vertex and self.has_bad_face(state))

    cdef inline bint join_edges(self, State* state, int t, int a, int u, int b) noexcept nogil:
        cdef int i, first = self.edge_class(state, t, a), second = self.edge_class(state, u, b)
        cdef Fan* fan = &tetrahedra(state)[first >> 4].fans[(first >> 1) & 7]
        cdef Fan* lost = &tetrahedra(state)[second >> 4].fans[(second >> 1) & 7]
        cdef short* classes = self.edge_classes(state)
        cdef short old = second | 1, change = first ^ second
        state.low -= may_be_low(fan)
        fan.looped |= t == u
        if fan == lost:
            state.closed_edges += 1
            state.low += may_be_low(fan)
            if first != second or (self.edge_count and fan.degree < 3):
                return False
            return not (self.no_degree_3 and fan.degree == 3 and not fan.looped)
        state.edges -= 1
        state.excess -= max(fan.degree - 4, 0) + max(lost.degree - 4, 0)
        fan.degree += lost.degree
        fan.looped |= lost.looped
        state.excess += max(fan.degree - 4, 0)
        state.low += may_be_low(fan) - may_be_low(lost)
        for i in range(6 * self.size):
            classes[i] ^= change if classes[i] | 1 == old else 0
        return True

    cdef inline bint has_room_for_edges(self, State* state, bint complete) noexcept nogil:
        """Whether there can be ``edge_count`` edges in the end.

        Their degrees sum to 6n. Each is at least 4, or 3 if the edge meets a tetrahedron twice.
        """
        return (
            state.closed_edges + (not complete) <= self.edge_count <= state.edges
            and state.excess - state.low <= 6 * self.size - 4 * self.edge_count
        )

    cdef inline bint join_links(self, State* state, int a, int b) noexcept nogil:
        """Glue the side of flag a to that of flag b."""
        cdef short* classes = self.vertex_classes(state)
        cdef short first = classes[4 * (a >> 5) + PERM_IMAGE[a & 31][0]]
        cdef short second = classes[4 * (b >> 5) + PERM_IMAGE[b & 31][0]]
        cdef Link* link = &tetrahedra(state)[first >> 2].links[first & 3]
        cdef Link* lost = &tetrahedra(state)[second >> 2].links[second & 3]
        cdef int i, flag, far_a = turn(a), far_b = turn(b)
        if first == second:
            flag = other(state, a)[0]
            while flag != b and flag != far_b and flag != far_a:
                flag = other(state, turn(flag))[0]
            i = 0 if flag == b else 1 if flag == far_b else 2
            link.genus += i
            link.curves += 1 - i
        else:
            link.open += lost.open
            link.curves += lost.curves - 1
            link.genus += lost.genus
            link.on_boundary |= lost.on_boundary
            for i in range(4 * self.size):
                classes[i] = first if classes[i] == second else classes[i]
        if link.genus and (self.finite or (self.discs and link.on_boundary)):
            return False
        if link.genus > 2 and self.cusped:
            return False
        link.curves -= self.join_corners(state, a, b)
        link.curves -= self.join_corners(state, far_a, far_b)
        link.open -= 2
        if link.open:
            return True
        if link.on_boundary:
            return link.curves == 1 or not self.discs
        if self.one_vertex:
            return state.closed_edges == state.edges == self.edge_count
        state.ideal |= link.genus > 0
        return link.genus == 2 or not self.cusped

    cdef inline bint join_corners(self, State* state, int a, int b) noexcept nogil:
        """Join two corners of a link's boundary. True if they were one, which now closes up."""
        cdef int beyond_a = other(state, a)[0], beyond_b = other(state, b)[0]
        other(state, beyond_a)[0], other(state, beyond_b)[0] = beyond_b, beyond_a
        return beyond_a == b

    cdef bint has_bad_face(self, State* state) noexcept nogil:
        """Whether two edges of a face fold it into a cone, or all three run the same way round."""
        cdef int depth, t, x, y, z
        cdef const unsigned char* sides
        for depth in range(self.pairs):
            t, sides = self.order[depth] >> 2, SIDES[self.order[depth] & 3]
            x = self.edge_class(state, t, sides[0])
            y = self.edge_class(state, t, sides[1])
            z = self.edge_class(state, t, sides[2])
            if x ^ y == 1 or y ^ z == 1 or z ^ x == 1 or x == y == z:
                return True
        return False

    # Symmetries

    cdef int start_symmetries(self, automorphisms) except -1:
        cdef int images[4 * MOST]
        cdef size_t i
        self.symmetry_bytes = bytearray()
        memset(images, -1, sizeof(images))
        for nodes in automorphisms:
            self.add_symmetries(nodes, images, 0)
        self.symmetries = self.symmetry_bytes
        self.symmetry_count = len(self.symmetry_bytes) // (2 * self.size)
        self.waiting = <Waiting*>zeroed(self.symmetry_count * (self.pairs + 1), sizeof(Waiting))
        self.queued = <int*>zeroed((self.pairs + 1) * self.pairs, sizeof(int))
        for i in range(self.symmetry_count):
            self.waiting[i].symmetry = i
        self.queued[0] = self.symmetry_count
        return 0

    cdef int add_symmetries(self, const unsigned char* nodes, int* images, int face) except -1:
        """Extend a map of the tetrahedra, and of the faces before ``face``, in every way."""
        cdef int t, image, partner, target
        cdef int* row
        while face < 4 * self.size and images[face] >= 0:
            face += 1
        if face == 4 * self.size:
            return self.store_symmetry(images)
        t, partner, row = face >> 2, self.partners[face], images + (face & ~3)
        for image in range(4 * nodes[t], 4 * nodes[t] + 4):
            target = self.partners[image]
            if image in (row[0], row[1], row[2], row[3]):
                continue
            if partner == BOUNDARY and target == BOUNDARY:
                images[face] = image
                self.add_symmetries(nodes, images, face)
                images[face] = -1
                if self.pendant[t]:
                    break
            elif partner != BOUNDARY and target != BOUNDARY and target >> 2 == nodes[partner >> 2]:
                images[face], images[partner] = image, target
                self.add_symmetries(nodes, images, face)
                images[face] = images[partner] = -1
        return 0

    cdef int store_symmetry(self, const int* images) except -1:
        cdef int t
        cdef const int* row
        if len(self.symmetry_bytes) * (1 + sizeof(Waiting)) > SYMMETRY_BYTES:
            raise LimitExceeded("the face pairing has too many symmetries to hold in memory")
        for t in range(self.size):
            row = images + 4 * t
            self.symmetry_bytes.append(row[0] >> 2)
            self.symmetry_bytes.append(perm_code(row[0] & 3, row[1] & 3, row[2] & 3, row[3] & 3))
        return 0

    cdef bint is_least(self, int depth) noexcept nogil:
        """Whether no symmetry is yet known to give a smaller sequence of permutations."""
        cdef int* queued = self.queued + (depth + 1) * self.pairs
        cdef int i, position, face, image, ready, perm
        cdef const unsigned char* here
        cdef const unsigned char* symmetry
        cdef Waiting entry
        memcpy(queued, queued - self.pairs, self.pairs * sizeof(int))
        for i in range(queued[depth]):
            entry = self.waiting[depth * self.symmetry_count + i]
            symmetry = self.symmetries + <size_t> entry.symmetry * 2 * self.size
            for position in range(entry.position, self.pairs):
                if self.forced[position]:
                    continue
                face = self.order[position]
                here = symmetry + 2 * (face >> 2)
                image = 4 * here[0] + PERM_IMAGE[here[1]][face & 3]
                ready = max(position, self.depths[image])
                if ready > depth:
                    entry.position = position
                    self.waiting[ready * self.symmetry_count + queued[ready]] = entry
                    queued[ready] += 1
                    break
                perm = PERM_PRODUCT[self.perms[image]][here[1]]
                perm = PERM_PRODUCT[PERM_INVERSE[symmetry[2 * self.neighbours[face] + 1]]][perm]
                if perm < self.perms[face]:
                    return False
                if perm > self.perms[face]:
                    break
        return True
