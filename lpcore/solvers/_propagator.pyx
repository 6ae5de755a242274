"""A solver for cones of choices, which propagates 0/1 conditions and only then tries an LP.

`kneser.lpcore.tree.choices` defines these cones. With the scale at 1, a row's value lies between the
sums, over the choices, of the least and the greatest coefficient still open. If 0 is outside that
range, the node is empty; if opening only x_v would put it outside, x_v is 0. Either way the row,
less the right multiple of each choice's own row, is a Farkas vector. So a forced zero is recorded
as a split whose first child is a leaf.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport free, llabs
from libc.string cimport memcpy, memset

from kneser.lpcore.model._buffer cimport Buffer, reserve
from kneser.lpcore.solvers._solver cimport (
    FEASIBLE, FREE, INFEASIBLE, SETTLED, ZERO, NodeSolver, allocate
)


cdef enum:
    WIDTH = 3  # the columns of a choice
    ALL = (1 << WIDTH) - 1
    UNBOUNDED = 1 << 29  # added to the top of a row that only has to be 0 or less
    STEP_WORK = 4  # estimated nanoseconds for each term that is read


cdef struct Range:
    short low, high


cdef struct Term:  # the part of one row that lies in one choice
    int row, choice
    int next  # the choice's next term, or -1
    Range[ALL + 1] ranges  # of its coefficients, for each set of open columns


cdef struct Row:
    int low, high
    int first, end  # its terms
    int spread  # no term's range is longer
    int queued


cdef inline bint is_decided(int columns) noexcept nogil:
    return not columns & (columns - 1)


@cython.final
cdef class Propagator(NodeSolver):
    """Lists the 0/1 points of a cone of choices. The scale must be positive at every node.

    ``rows`` are the equations other than the choices' own, and ``groups`` are any further exclusive
    groups; with those, no proof can be recorded. ``make_lp_solver(run)`` gives a solver of LPs,
    which is asked only after ``patience`` microseconds without a point.
    """

    cdef Row *rows
    cdef Term *terms
    cdef int *first_term  # of each choice
    cdef uint8_t *open  # for each choice, a bit for each column that is not held at 0
    cdef int *trail  # the columns held at 0, in order
    cdef int *marks  # the trail's size at each ``descend``
    cdef int *queue  # a stack of rows to look at
    cdef int64_t *farkas  # a Farkas vector being written; 0 between two
    cdef int choices, equations, row_count, term_count, trail_size, depth, queue_size
    cdef bint exhausted  # whether a choice has no open column
    cdef Buffer found
    cdef size_t found_size
    cdef object make_lp_solver
    cdef NodeSolver lp_solver
    cdef bint lp_solver_is_ready, guided
    cdef float *guide  # the last LP's point, if ``guided``
    cdef int64_t patience, next_lp

    def __init__(self, int choices, tuple rows, tuple groups, make_lp_solver, double patience):
        cdef int i = 0, j, coefficient, scale = WIDTH * choices
        cdef size_t entries = 0
        for row in rows + groups:
            entries += len(row)
        self.choices, self.equations, self.row_count = choices, len(rows), len(rows) + len(groups)
        self.make_lp_solver, self.patience = make_lp_solver, <int64_t>(1000 * patience)
        self.allocate_for(scale + 2)
        self.rows = <Row *>allocate(self.row_count * sizeof(Row) + entries * sizeof(Term))
        self.terms = <Term *>(self.rows + self.row_count)
        self.guide = <float *>allocate(self.variables * sizeof(float))
        self.trail = <int *>allocate((2 * (scale + choices) + self.row_count + 1) * sizeof(int))
        self.marks = self.trail + scale
        self.queue = self.marks + scale
        self.first_term = self.queue + self.row_count + 1
        self.open = <uint8_t *>(self.first_term + choices)
        self.farkas = <int64_t *>allocate((self.row_count + choices) * sizeof(int64_t))
        memset(self.first_term, -1, choices * sizeof(int))
        memset(self.open, ALL, choices)
        for row in rows:
            self.rows[i].first = self.term_count
            for j, coefficient in <tuple>row:
                if j == scale:
                    self.rows[i].low = self.rows[i].high = coefficient
                else:
                    self.add_entry(i, j, coefficient)
            self.finish_row(i)
            i += 1
        for group in groups:
            self.rows[i].first, self.rows[i].low, self.rows[i].high = self.term_count, -1, UNBOUNDED
            for j in <tuple>group:
                self.add_entry(i, j, 1)
            self.finish_row(i)
            i += 1

    def __dealloc__(self):
        free(self.rows)
        free(self.trail)
        free(self.guide)
        free(self.farkas)
        free(self.found.data)

    cdef int add_entry(self, int row, int column, int coefficient) except -1:
        cdef int choice = column // WIDTH
        cdef Term *term = self.terms + self.term_count
        if not (0 <= column < WIDTH * self.choices and -128 < coefficient < 128):
            raise ValueError("this is not a cone of choices with small coefficients")
        if self.first_term[choice] < self.rows[row].first:
            term.row, term.choice, term.next = row, choice, self.first_term[choice]
            self.first_term[choice] = self.term_count
            self.term_count += 1
        term = self.terms + self.first_term[choice]
        term.ranges[1 << column % WIDTH] = Range(coefficient, coefficient)
        return 0

    cdef void finish_row(self, int i) noexcept:
        cdef Row *row = self.rows + i
        cdef Range *ranges
        cdef Range one, rest
        cdef int k, columns
        row.end = self.term_count
        for k in range(row.first, row.end):
            ranges = self.terms[k].ranges
            for columns in range(1, ALL + 1):
                if not is_decided(columns):
                    one, rest = ranges[columns & -columns], ranges[columns & (columns - 1)]
                    ranges[columns] = Range(min(one.low, rest.low), max(one.high, rest.high))
            row.low += ranges[ALL].low
            row.high += ranges[ALL].high
            row.spread = max(row.spread, ranges[ALL].high - ranges[ALL].low)

    cdef int start(self, int form) except -1 nogil:
        cdef int i, v
        self.undo(0)
        self.depth = self.found_size = self.guided = self.lp_solver_is_ready = 0
        self.next_lp = self.work + self.patience
        for i in range(self.row_count):
            self.rows[i].queued, self.queue[i] = True, i
        self.queue_size = self.row_count
        for v in range(WIDTH * self.choices):
            self.fixed(v)
        return 0

    cdef int descend(self) except -1 nogil:
        self.marks[self.depth] = self.trail_size
        self.depth += 1
        return 0

    cdef void ascend(self) noexcept nogil:
        cdef int k
        self.depth -= 1
        for k in range(self.marks[self.depth], self.trail_size):
            self.state[self.trail[k]] = FREE
        self.undo(self.marks[self.depth])

    cdef int fixed(self, int variable) except -1 nogil:
        if self.state[variable] == ZERO:
            self.close(variable)
        return 0

    cdef inline void close(self, int v) noexcept nogil:
        """Hold a column at 0, and queue the rows that may now force others."""
        cdef int choice = v // WIDTH, before = self.open[choice], after = before ^ 1 << v % WIDTH
        cdef int k = self.first_term[choice], size = self.queue_size, rise, fall, wanted
        cdef Term *term
        cdef Row *row
        self.state[v], self.open[choice], self.trail[self.trail_size] = ZERO, after, v
        self.trail_size += 1
        self.exhausted |= not after
        while k >= 0:
            term = self.terms + k
            row = self.rows + term.row
            rise = term.ranges[after].low - term.ranges[before].low
            fall = term.ranges[before].high - term.ranges[after].high
            row.low += rise
            row.high -= fall
            wanted = (
                (rise != 0) & (row.low > -row.spread) | (fall != 0) & (row.high < row.spread)
            ) & ~row.queued
            self.queue[size] = term.row
            size += wanted
            row.queued |= wanted
            k = term.next
        self.queue_size = size
        self.work += 12 * STEP_WORK

    cdef void undo(self, int mark) noexcept nogil:
        """Open the columns that were closed since the trail had this size."""
        cdef int v, k, before, after
        cdef Term *term
        self.exhausted = False
        while self.queue_size:
            self.queue_size -= 1
            self.rows[self.queue[self.queue_size]].queued = False
        while self.trail_size > mark:
            self.trail_size -= 1
            v = self.trail[self.trail_size]
            before = self.open[v // WIDTH]
            after = self.open[v // WIDTH] = before | 1 << v % WIDTH
            k = self.first_term[v // WIDTH]
            while k >= 0:
                term = self.terms + k
                self.rows[term.row].low += term.ranges[after].low - term.ranges[before].low
                self.rows[term.row].high += term.ranges[after].high - term.ranges[before].high
                k = term.next

    cdef int solve(self) except -1 nogil:
        if self.exhausted or not self.propagate():
            return SETTLED
        if self.trail_size == (WIDTH - 1) * self.choices:
            self.keep_point()
            self.next_lp, self.guided = self.work + self.patience, False
            return SETTLED
        if self.work > self.next_lp and self.lp_refutes():
            return SETTLED
        cdef int v = self.tightest_column()
        self.support[0] = self.favourite(v) if self.guided else v
        self.weights[0] = self.support_size = 1
        return FEASIBLE

    cdef int may_depend(self) except -1 nogil:
        return False

    cdef int propagate(self) except -1 nogil:
        """Close every column that one row rules out. Return whether all rows can still hold."""
        cdef int i
        while self.queue_size:
            self.queue_size -= 1
            i = self.queue[self.queue_size]
            self.rows[i].queued = False
            if not self.revise(i):
                if self.tracer is not None:
                    self.trace_row(i, self.rows[i].low > 0, -1)
                return False
        return True

    cdef inline int revise(self, int i) except -1 nogil:
        cdef Row *row = self.rows + i
        cdef const Term *term
        cdef int k, place, value, columns
        cdef bint too_high
        if row.low > 0 or row.high < 0:
            return False
        self.work += STEP_WORK * (row.end - row.first)
        for k in range(row.first, row.end):
            term = self.terms + k
            columns = self.open[term.choice]
            if term.ranges[columns].high - term.ranges[columns].low <= min(-row.low, row.high):
                continue
            for place in range(WIDTH):
                columns, value = self.open[term.choice], term.ranges[1 << place].low
                too_high = row.low - term.ranges[columns].low + value > 0
                if columns >> place & 1 and (
                    too_high or row.high - term.ranges[columns].high + value < 0
                ):
                    if self.tracer is not None:
                        self.tracer.support_split(WIDTH * term.choice + place)
                        self.trace_row(i, too_high, WIDTH * term.choice + place)
                    self.close(WIDTH * term.choice + place)
                    if row.low > 0 or row.high < 0:
                        return False
        return True

    cdef int tightest_column(self) noexcept nogil:
        """The column that presses most on rows with little room; choices of two count double."""
        cdef int choice, k, place, columns, best = -1
        cdef float[WIDTH] pressures
        cdef float tightness, total, score, highest = -1
        cdef const Term *term
        cdef const Row *row
        for choice in range(self.choices):
            columns, k = self.open[choice], self.first_term[choice]
            if is_decided(columns):
                continue
            pressures[0] = pressures[1] = pressures[2] = total = 0
            while k >= 0:
                term = self.terms + k
                row, k = self.rows + term.row, term.next
                if term.ranges[columns].low < term.ranges[columns].high:
                    tightness = 1 / (<float>(row.high + 1) * (row.high + 1) * (1 - row.low))
                    total += tightness
                    for place in range(WIDTH):
                        pressures[place] += tightness * llabs(term.ranges[1 << place].low)
            for place in range(WIDTH):
                score = (pressures[place] + total) * (1 if columns == ALL else 2)
                if columns >> place & 1 and score > highest:
                    highest, best = score, WIDTH * choice + place
            self.work += 8 * STEP_WORK
        return best

    cdef int favourite(self, int v) noexcept nogil:
        """The open column of the same choice that was largest at the last LP's point."""
        cdef int first = v - v % WIDTH, sibling
        for sibling in range(first, first + WIDTH):
            if self.state[sibling] == FREE and self.guide[sibling] > self.guide[v]:
                v = sibling
        return v

    cdef int lp_refutes(self) except -1 nogil:
        """Whether the node has no point even with fractions. If it has, that becomes the guide.

        After a success the next node is tried too, so that a barren subtree is cut back to its top.
        """
        cdef int k, verdict
        if not self.lp_solver_is_ready:
            self.prepare_lp_solver()
        cdef int64_t work = self.lp_solver.work, pivots = self.lp_solver.pivots
        memcpy(self.lp_solver.state, self.state, self.variables)
        self.lp_solver.start(-1)
        verdict = self.lp_solver.solve()
        self.work += self.lp_solver.work - work
        self.pivots += self.lp_solver.pivots - pivots
        if verdict == INFEASIBLE:
            if self.tracer is not None:
                self.lp_solver.trace_refutation(self.tracer)
            return True
        self.next_lp, self.guided = self.work + self.patience, verdict == FEASIBLE
        memset(self.guide, 0, self.variables * sizeof(float))
        for k in range(self.lp_solver.support_size if self.guided else 0):
            self.guide[self.lp_solver.support[k]] = self.lp_solver.weights[k]
        return False

    cdef int prepare_lp_solver(self) except -1 with gil:
        if self.lp_solver is None:
            self.lp_solver = self.make_lp_solver(self.run)
        self.lp_solver.run, self.lp_solver_is_ready = self.run, True
        return self.lp_solver.begin(-1, 1)

    cdef int keep_point(self) except -1 nogil:
        """Store the one point of a node where every choice is made."""
        cdef int v, scale = WIDTH * self.choices
        reserve(&self.found, self.found_size + scale + 1)
        cdef uint8_t *point = <uint8_t *>self.found.data + self.found_size
        cdef const uint8_t *state = self.state
        for v in range(scale + 1):
            point[v] = state[v] != ZERO
        self.found_size += scale + 1
        self.work += STEP_WORK * scale
        return 0 if self.tracer is None else self.trace_point()

    cdef list take_rays(self):
        cdef size_t k, size = WIDTH * self.choices + 1, count = self.found_size // size
        cdef const char *found = <char *>self.found.data
        self.found_size = 0
        return [found[k * size : (k + 1) * size] for k in range(count)]

    cdef int trace_point(self) except -1 nogil:
        """Split on each chosen column that is still free: its choice cannot do without it."""
        cdef int v, scale = WIDTH * self.choices
        for v in range(scale):
            if self.state[v] == FREE:
                self.tracer.support_split(v)
        for v in range(self.choices + 1):
            self.multipliers[v] = 1
        self.tracer.null_leaf(self.multipliers, self.choices + 1)
        for v in range(scale - 1, -1, -1):
            if self.state[v] == FREE:
                self.farkas[self.equations + v // WIDTH] = 1
                self.trace_farkas()
        return 0

    cdef int trace_row(self, int i, bint too_high, int chosen) except -1 nogil:
        """Trace why row i fails, if the column ``chosen`` (or -1) is positive."""
        cdef int k, choice
        cdef Range bounds
        self.farkas[i] = -1 if too_high else 1
        for k in range(self.rows[i].first, self.rows[i].end):
            choice = self.terms[k].choice
            if chosen >= 0 and choice == chosen // WIDTH:
                bounds = self.terms[k].ranges[1 << chosen % WIDTH]
            else:
                bounds = self.terms[k].ranges[self.open[choice]]
            self.farkas[self.equations + choice] = bounds.low if too_high else -bounds.high
        return self.trace_farkas()

    cdef int trace_farkas(self) except -1 nogil:
        self.tracer.farkas_leaf(self.farkas, self.equations + self.choices)
        memset(self.farkas, 0, (self.equations + self.choices) * sizeof(int64_t))
        return 0
