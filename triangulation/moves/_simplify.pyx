"""Simplification and scrambling: which moves are tried, and in what order.

Simplification follows section 3 of Burton's "Computational topology with Regina": reduce
greedily, make random 4-4 moves, open books and close them. After each move only the edges that it
changed are looked at, and every other pass is one sweep of the mesh, so the work for each move is
amortised constant. Two things are added. Vertices that no collapse removes are removed by pinching
and layering. And the local minimum is annealed: left by short random walks among larger
triangulations, with the best result kept.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport free

from kneser.triangulation.moves._boundary cimport *
from kneser.triangulation.moves._interior cimport *
from kneser.triangulation.moves._mesh cimport *
from kneser.triangulation.moves._surgery cimport is_whole_boundary

cdef enum:
    #: Units of work, each a few tens of nanoseconds, between two looks at the clock.
    TICK = 1 << 18
    #: A round that removes less than 1 part in this many is not repeated, so rounds are few.
    WORTHWHILE = 256
    #: Edges are shuffled this many at a time, so that a sweep of a huge mesh stays in the cache.
    WINDOW = 1024
    #: Tries of each 4-4 move in a round, on average. This is the paper's constant.
    FLIPS = 5
    #: A walk starts this many tetrahedra, plus 1 part in HEIGHT_SHARE, above the local minimum.
    #: Higher walks cost more and, on knot exteriors, fillings and cut manifolds, find no more.
    HEIGHT = 2
    HEIGHT_SHARE = 4
    #: The length of a walk, for each tetrahedron. Several short walks beat one long one.
    WALK = 10
    #: Tries in a row that may fail, for each unit of effort.
    PATIENCE = 4
    #: A mesh that has shrunk k-fold earns k / 2 more, up to this: about the cost of shrinking it.
    EARNED = 28
    #: A closed layered chain with more tetrahedra than this gets one unit of effort less.
    LONG_CHAIN = 64


@cython.final
cdef class Walker:
    """Makes seeded choices of moves on a mesh."""

    cdef Mesh m
    cdef object run
    cdef uint64_t state
    cdef int64_t work
    cdef Ints todo
    cdef Snapshot best, fallback

    def __init__(self, Mesh mesh not None, seed, run):
        self.m, self.run, self.state = mesh, run, seed & 0xFFFFFFFFFFFFFFFF
        self.best, self.fallback = Snapshot.__new__(Snapshot), Snapshot.__new__(Snapshot)

    def __dealloc__(self):
        free(self.todo.items)

    cdef int tick(self) except -1 with gil:
        self.work = 0
        if self.run is None:
            return PyErr_CheckSignals()
        self.run.tick()
        return 0

    cdef inline int spend(self, int work) except -1 nogil:
        self.work += work
        return self.tick() if self.work > TICK else 0

    cdef inline int below(self, int bound) noexcept nogil:
        """A random number from 0 to bound - 1, by SplitMix64."""
        self.state += 0x9E3779B97F4A7C15ULL
        cdef uint64_t z = (self.state ^ self.state >> 30) * 0xBF58476D1CE4E5B9ULL
        z = (z ^ z >> 27) * 0x94D049BB133111EBULL
        return (z >> 32) * <uint64_t>bound >> 32

    cdef inline int random_edge(self) noexcept nogil:
        return self.m.edge_pool.order[self.below(self.m.edge_pool.count)]

    cdef inline Flag random_flag(self) noexcept nogil:
        cdef int t = self.m.tet_pool.order[self.below(self.m.tet_pool.count)]
        return flag(t, self.below(24))

    cdef inline int next_todo(self) noexcept nogil:
        """Take an item at random from near the end of the list."""
        cdef int place = self.todo.count - 1 - self.below(min(self.todo.count, <int>WINDOW))
        cdef int item = self.todo.items[place]
        self.todo.count -= 1
        self.todo.items[place] = self.todo.items[self.todo.count]
        return item

    cdef bint next_hinge(self, Flag* f) except -1 nogil:
        """Take an edge from the list and, if it is still in the boundary, point to one end."""
        cdef const Edge* edge = &self.m.edges[self.next_todo()]
        if not edge.degree or not edge.marks & BOUNDARY:
            return False
        self.spend(4 * edge.degree)
        f[0] = far_end(self.m, edge.flag)
        return True

    cdef int list_edges(self, bint boundary) except -1 nogil:
        """List the boundary edges, or else those whose ends are distinct."""
        cdef int i, index
        cdef Flag f
        self.todo.count = 0
        if self.m.vertex_count == 1 and not boundary or boundary and not self.m.boundary_faces:
            return 0
        for i in range(self.m.edge_pool.count):
            index = self.m.edge_pool.order[i]
            f = self.m.edges[index].flag
            if boundary:
                if self.m.edges[index].marks & BOUNDARY:
                    push(&self.todo, index)
            elif vertex_at(self.m, f, 0) != vertex_at(self.m, f, 1):
                push(&self.todo, index)
        return self.spend(self.m.edge_pool.count)

    # Moves that remove tetrahedra

    cdef int reduce_at(self, int index) except -1 nogil:
        """Make the move, if any, that removes an edge of low degree."""
        cdef Edge* edge = &self.m.edges[index]
        cdef Flag f = edge.flag
        if edge.degree == 3:
            if not why_not_pachner(self.m, f, THREE_TWO):
                pachner(self.m, f, THREE_TWO)
        elif edge.degree == 2:
            if not why_not_two_zero(self.m, f):
                two_zero(self.m, f)
        elif edge.degree == 1:
            if edge.marks & BOUNDARY:
                if not why_not_shell(self.m, f.tet):
                    shell(self.m, f.tet)
            elif not why_not_two_one(self.m, f):
                two_one(self.m, f)
            elif not why_not_two_one(self.m, swapped(f, 0, 1)):
                two_one(self.m, swapped(f, 0, 1))
        return 0

    cdef int drain(self) except -1 nogil:
        """Reduce at the edges on the agenda, and at those that this brings up."""
        cdef int index
        while self.m.agenda.count:
            self.m.agenda.count -= 1
            index = self.m.agenda.items[self.m.agenda.count]
            self.m.edges[index].waiting = False
            self.reduce_at(index)
            self.spend(2)
        return 0

    cdef int reduce_edges(self) except -1 nogil:
        cdef int i
        for i in range(self.m.edge_pool.count):
            notice(self.m, self.m.edge_pool.order[i])
        return self.drain()

    cdef int collapse_edges(self) except -1 nogil:
        """Try each edge between two vertices once. Tidying after each keeps the degrees low."""
        cdef int index
        cdef Flag f
        self.list_edges(False)
        while self.todo.count:
            index = self.next_todo()
            if self.m.edges[index].degree:
                self.spend(self.m.edges[index].degree)
                f = flag_to_collapse(self.m, index)
                if not why_not_collapse(self.m, f):
                    collapse(self.m, f)
                    self.drain()
        return 0

    cdef int shell_boundary(self) except -1 nogil:
        cdef int i, size = self.m.tet_pool.count if self.m.boundary_faces else 0
        for i in range(size - 1, -1, -1):  # downwards, as the last fills the place of one removed
            if not why_not_shell(self.m, self.m.tet_pool.order[i]):
                shell(self.m, self.m.tet_pool.order[i])
        return self.spend(size)

    cdef int flip_edges(self) except -1 nogil:
        """Make random 4-4 moves, several for each that is available, reducing after each."""
        cdef int64_t drawn = 0
        while drawn < <int64_t>FLIPS * self.m.edge_pool.count:
            self.flip(self.random_edge())
            self.drain()
            self.spend(1)
            drawn += 1
        return 0

    cdef inline int flip(self, int index) except -1 nogil:
        cdef Flag f = self.m.edges[index].flag
        if self.m.edges[index].degree == 4 and not why_not_four_four(self.m, f):
            four_four(self.m, turned(self.m, f) if self.below(2) else f)
        return 0

    # Moves that remove vertices

    cdef int close_books(self, bint layering) except -1 nogil:
        """Fold the boundary shut where possible. Layering first on an edge with distinct ends
        makes them the opposite vertices of the new edge, which can then be folded."""
        cdef Flag f
        self.list_edges(True)
        while self.todo.count:
            if not self.next_hinge(&f):
                continue
            if not why_not_close(self.m, f):
                close_book(self.m, f)
            elif layering and self.can_layer_and_close(f):
                f = swapped(swapped(flag(layer(self.m, f), f.p), 0, 2), 1, 3)
                if not why_not_close(self.m, f):
                    close_book(self.m, f)
        return 0

    cdef bint can_layer_and_close(self, Flag f) noexcept nogil:
        cdef Vertex* a = vertex_at(self.m, f, 0)
        cdef Vertex* b = vertex_at(self.m, f, 1)
        if a == b or a.marks & b.marks & KEPT or why_not_layer(self.m, f):
            return False
        return not is_whole_boundary(self.m, f, far_end(self.m, f))

    cdef int pinch_edges(self) except -1 nogil:
        cdef int index
        cdef Flag f
        self.list_edges(False)
        while self.todo.count:
            index = self.next_todo()
            f = flag_to_collapse(self.m, index)
            if not why_not_pinch(self.m, f):
                pinch(self.m, f)
            self.spend(4)
        return 0

    cdef int open_books(self) except -1 nogil:
        """Open books until there are none. Each new boundary edge may be the side of more."""
        cdef int index
        cdef Flag f, page
        self.list_edges(True)
        while self.todo.count:
            if not self.next_hinge(&f):
                continue
            f = turned(self.m, f)
            while f.tet >= 0 and why_not_open(self.m, flag_to_open(self.m, f)):
                f = turned(self.m, f)
            if f.tet >= 0:
                f = flag_to_open(self.m, f)
                page = across(self.m, f, 3)
                open_book(self.m, f)
                push(&self.todo, arrow_at(self.m, f, 1, 2) >> 1)
                for index in range(1, 3):
                    push(&self.todo, arrow_at(self.m, f, 0, index) >> 1)
                    push(&self.todo, arrow_at(self.m, page, 0, index) >> 1)
        return 0

    # The whole algorithm

    cdef inline int64_t measure(self) noexcept nogil:
        return <int64_t>self.m.tet_pool.count + self.m.vertex_count

    cdef inline bint gained(self, int64_t before) noexcept nogil:
        return self.measure() < before - before // WORTHWHILE

    cdef int reduce(self) except -1 nogil:
        """Remove tetrahedra until no single move can."""
        cdef int before = self.m.tet_pool.count + 1
        while self.m.tet_pool.count < before:
            before = self.m.tet_pool.count
            self.collapse_edges()
            self.reduce_edges()
            self.shell_boundary()
        return 0

    cdef int descend(self) except -1 nogil:
        """Reach a local minimum without ever adding a tetrahedron."""
        cdef int64_t before
        self.reduce()
        while True:
            before = self.measure()
            self.flip_edges()
            if not self.gained(before):
                self.close_books(False)
            self.reduce()
            if not self.gained(before):
                return 0

    cdef int minimise_vertices(self) except -1 nogil:
        """Remove the vertices that are left to spare, at the cost of one or two tetrahedra each."""
        cdef int before = self.m.vertex_count + 1
        while self.m.vertex_count < before:
            before = self.m.vertex_count
            self.close_books(True)
            self.pinch_edges()
            if self.m.vertex_count < before:
                self.descend()
        return 0

    cdef int expand(self) except -1 nogil:
        """Try to add a tetrahedron at a random face."""
        cdef Flag f = self.random_flag()
        if is_unglued(self.m, f, 3):
            if not why_not_layer(self.m, f):
                layer(self.m, f)
        elif not why_not_pachner(self.m, f, TWO_THREE):
            pachner(self.m, f, TWO_THREE)
        return 0

    cdef int wander(self) except -1 nogil:
        """Walk at random among larger triangulations, under a ceiling that comes slowly down."""
        cdef int size = self.m.tet_pool.count, index
        cdef int64_t height = HEIGHT + size // HEIGHT_SHARE
        cdef int64_t left, steps = WALK * (size + height)
        for left in range(steps, 0, -1):
            if self.m.tet_pool.count < size + height * left // steps:
                self.expand()
            else:
                index = self.random_edge()
                if self.m.edges[index].degree == 4:
                    self.flip(index)
                else:
                    self.reduce_at(index)
            self.spend(4)
        return 0

    cdef bint is_long_closed_chain(self) noexcept nogil:
        """Whether the mesh is closed, has one vertex, and each neighbour shares two faces.

        Such are the layered lens spaces and loops. Once no edge reduces they are conjectured to be
        minimal (Jaco and Rubinstein), so walks are wasted on them.
        """
        cdef int i, f, u
        cdef const int* adj
        if self.m.tet_pool.count <= LONG_CHAIN or self.m.vertex_count > 1:
            return False
        if vertex_at(self.m, flag(self.m.tet_pool.order[0], 0), 0).marks:
            return False
        for i in range(self.m.tet_pool.count):
            adj = self.m.tets[self.m.tet_pool.order[i]].adj
            for f in range(4):
                u = adj[f]
                if (adj[0] == u) + (adj[1] == u) + (adj[2] == u) + (adj[3] == u) != 2:
                    return False
        return True

    cdef inline bint beats(self, Snapshot other) noexcept nogil:
        if self.m.vertex_count != other.vertex_count:
            return self.m.vertex_count < other.vertex_count
        return self.m.tet_pool.count < other.size

    cdef int anneal(self, int64_t patience, int largest) except -1 nogil:
        """Disturb the mesh and descend again, until `patience` tries in a row gain little.

        The mesh ends as it was when it first reached its best, so fruitless tries leave no log.
        """
        cdef int64_t failures = 0
        cdef bint moved = False
        self.m.save(self.best)
        while failures < patience and self.best.size > 1:
            if failures % 2 == 0 and self.m.boundary_faces:
                self.open_books()
            else:
                self.wander()
            self.descend()
            if largest == INT_MAX:
                self.minimise_vertices()
            failures += 1
            moved = True
            if self.beats(self.best) and self.m.tet_pool.count <= largest:
                if self.gained(<int64_t>self.best.size + self.best.vertex_count):
                    failures = 0
                self.m.save(self.best)
                moved = False
            elif self.m.tet_pool.count > self.best.size:
                self.m.restore(self.best)
                moved = False
        return self.m.restore(self.best) if moved else 0

    def simplify(self, int64_t effort, bint grow):
        """Unless it may grow, a mesh that is larger with fewest vertices keeps its spare ones."""
        cdef int size = self.m.tet_pool.count
        cdef int64_t patience
        with nogil:
            self.descend()
            patience = min(size // (2 * self.m.tet_pool.count + 1), <int>EARNED) + PATIENCE
            patience *= max(effort - self.is_long_closed_chain(), 0)
            if self.m.boundary_faces and not patience:
                patience = 1  # opening books is tried at any effort
            self.m.save(self.fallback)
            self.minimise_vertices()
            self.anneal(patience, INT_MAX)
            if self.m.tet_pool.count > size and not grow:
                self.m.restore(self.fallback)
                self.anneal(patience, size)

    def scramble(self, int64_t steps):
        """Make this many random moves, most of which add a tetrahedron."""
        cdef int64_t before
        cdef int choice, index, idle = 0
        with nogil:
            while steps > 0 and self.m.tet_pool.count:
                before, choice, index = self.m.next_name, self.below(64), self.random_edge()
                if choice == 0 and self.below(2) or idle > 64:
                    pachner(self.m, self.random_flag(), ONE_FOUR)
                elif choice < 16:
                    self.expand()
                elif self.m.edges[index].degree != 3:
                    self.flip(index)
                elif choice < 28:
                    self.reduce_at(index)
                idle = idle + 1 if self.m.next_name == before else 0
                steps -= idle == 0
                self.spend(4)
