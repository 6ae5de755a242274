"""Connected multigraphs of degree at most four, in canonical form.

A graph on n nodes is 4n bytes: for each node its neighbours in increasing order, a loop counted
twice, padded with n. It is canonical if no renumbering of the nodes gives smaller bytes.
"""

from libc.string cimport memcpy, memset

cdef enum:
    MOST = 64
    UNSET = 255

#: The largest number of nodes.
MAX_SIZE = MOST

cdef struct Graph:
    int size
    unsigned char rows[4 * MOST]  # UNSET where a growing graph is still undecided
    unsigned char label[MOST]  # the renumbering being tried, or UNSET
    unsigned char order[MOST]  # its inverse


cdef int multiplicity(const unsigned char* row, int node) noexcept nogil:
    return (row[0] == node) + (row[1] == node) + (row[2] == node) + (row[3] == node)


cdef int compare_row(const Graph* g, int i) noexcept nogil:
    """The sign of row i after renumbering, less row i now."""
    cdef unsigned char row[4]
    cdef int j, k, node
    for j in range(4):
        node = g.rows[4 * g.order[i] + j]
        node = g.label[node] if node < g.size else node
        k = j
        while k and row[k - 1] > node:
            row[k] = row[k - 1]
            k -= 1
        row[k] = node
    for j in range(4):
        if row[j] != g.rows[4 * i + j]:
            return row[j] - g.rows[4 * i + j]
    return 0


cdef int improves(Graph* g, int i, int count, list symmetries) except -1:
    """Whether a renumbering that keeps rows before i, and has named ``count`` nodes, beats g.

    A least numbering is breadth-first and names the neighbours with more edges first, so only
    ties branch. Undecided rows prove nothing. On success the renumbering stays in ``g.label``.
    """
    cdef int j, node, sign, most = 0
    if i == count:
        if symmetries is not None:
            symmetries.append(g.label[:g.size])
        return False
    cdef const unsigned char* row = g.rows + 4 * g.order[i]
    if row[3] == UNSET or g.rows[4 * i + 3] == UNSET:
        return False
    for j in range(4):
        if row[j] < g.size and g.label[row[j]] == UNSET:
            most = max(most, multiplicity(row, row[j]))
    if not most:
        sign = compare_row(g, i)
        return sign < 0 or (sign == 0 and improves(g, i + 1, count, symmetries))
    for j in range(4):
        node = row[j]
        if node == g.size or g.label[node] != UNSET or (j and node == row[j - 1]):
            continue
        if multiplicity(row, node) == most:
            g.label[node], g.order[count] = count, node
            if improves(g, i, count + 1, symmetries):
                return True
            g.label[node] = UNSET
    return False


cdef int is_beaten(Graph* g, list symmetries) except -1:
    cdef int start
    memset(g.label, UNSET, g.size)
    for start in range(g.size):
        g.label[start], g.order[0] = 0, start
        if improves(g, 0, 1, symmetries):
            return True
        g.label[start] = UNSET
    return False


cdef int fill(Graph* g, bytes rows) except -1:
    if not 0 < len(rows) <= 4 * MOST or len(rows) % 4 or max(rows) > len(rows) // 4:
        raise ValueError("not a graph")
    g.size = len(rows) // 4
    memcpy(g.rows, <const char*> rows, len(rows))
    return 0


def better_numbering(bytes rows):
    """New numbers for the nodes that give a smaller graph, or None if it is canonical."""
    cdef Graph g
    fill(&g, rows)
    if not is_beaten(&g, None):
        return None
    labels = list(g.label[:g.size])
    unused = iter(range(g.size - labels.count(UNSET), g.size))
    return [next(unused) if label == UNSET else label for label in labels]


def automorphisms(bytes rows):
    """The renumberings of the nodes that keep a canonical graph."""
    cdef Graph g
    cdef list found = []
    fill(&g, rows)
    is_beaten(&g, found)
    return found


cdef class GraphSearch:
    """Orderly generation: decide the places in order, and go back once a renumbering is smaller.

    Graphs come in increasing order, with between ``fewest`` and ``most`` unused places.
    """

    cdef Graph g
    cdef int fewest, most, unused, reached, depth
    cdef unsigned char degree[MOST]
    cdef int places[4 * MOST + 1]  # the place decided at each depth
    cdef readonly bint finished

    def __init__(self, int size, int fewest, int most):
        if not 0 < size <= MOST:
            raise ValueError("size out of range")
        self.g.size, self.fewest, self.most, self.reached = size, fewest, most, 1
        memset(self.g.rows, UNSET, 4 * size)

    def advance(self, long steps):
        """Take so many steps, and return the graphs that they complete."""
        cdef list found = []
        cdef int place, following, end = 4 * self.g.size
        while steps and not self.finished:
            steps -= 1
            place = self.places[self.depth]
            if not self.next_choice(place):
                self.finished = self.depth == 0
                self.depth -= 1
                continue
            following = place + 1
            while following < end and self.g.rows[following] != UNSET:
                following += 1
            if following // 4 > place // 4:
                if min(following // 4, self.g.size - 1) >= self.reached:
                    continue  # disconnected
                if is_beaten(&self.g, None):
                    continue
            if following < end:
                self.depth += 1
                self.places[self.depth] = following
            elif self.unused >= self.fewest:
                found.append(self.g.rows[:end])
        return found

    cdef bint next_choice(self, int place) noexcept:
        """Replace the neighbour at ``place`` by the next possible one, if there is one."""
        cdef int node = place // 4, size = self.g.size, other = self.g.rows[place]
        if other == UNSET:
            other = max(node, self.g.rows[place - 1] if place % 4 else 0)
        else:
            if other == size:
                self.unused -= 1
            else:
                self.release(other)
                self.reached -= other > node and self.degree[other] == 0
            self.release(node)
            other += 1
        while other < size and (other > self.reached or self.degree[other] + (other == node) > 3):
            other += 1
        if other > size or (other == size and self.unused == self.most):
            return False
        self.attach(node, other)
        if other == size:
            self.unused += 1
        else:
            self.reached += other == self.reached
            self.attach(other, node)
        return True

    cdef void attach(self, int node, int other) noexcept:
        self.g.rows[4 * node + self.degree[node]] = other
        self.degree[node] += 1

    cdef void release(self, int node) noexcept:
        self.degree[node] -= 1
        self.g.rows[4 * node + self.degree[node]] = UNSET
