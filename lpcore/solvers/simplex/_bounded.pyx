"""The kernel for variables with lower and upper bounds, and an objective.

A variable x stands in the tableau as x' >= 0, where x = origin + sign x' and the origin is one of
its bounds. A basic variable that passes its other bound is measured from there instead, which
makes its row negative, so that the dual simplex method repairs it. A variable without bounds is
always basic, and takes whichever sign keeps its row from being negative.

The objective only chooses among the feasible points, so floats may steer towards its optimum:
by primal pivots along the steepest edge, and after that by the dual ratio test. Whether a node is
feasible is still read from exact signs.
"""

cimport cython
from libc.math cimport INFINITY, fabs, isinf, rint
from libc.stdint cimport int64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from kneser.lpcore.model._buffer cimport Buffer, reserve
from kneser.lpcore.solvers._solver cimport DECLINED, FEASIBLE, INFEASIBLE, ZERO, allocate
from kneser.lpcore.solvers.simplex._kernel cimport Kernel
from kneser.lpcore.solvers.simplex._tableau cimport (
    KN_VALUE, Tableau, hold, kn_choose, kn_choose_least, row_work, sign_at, widen,
)

cdef extern from "lpcore/solvers/simplex/bounds.h" nogil:
    double kn_ratio(const Tableau *t, int row, int column, int bytes)
    int kn_translate(Tableau *t, int place, int64_t k)
    void kn_negate(Tableau *t, int place)
    int kn_exceeds(Tableau *t, int row, int64_t k)
    void kn_row_ratios(const Tableau *t, int row, float *out)
    void kn_edge_lengths(const Tableau *t, float *lengths)

cdef enum:
    VARIABLE_WORK = 3  # estimated nanoseconds to look at one variable or row

#: Doubles that differ by less than this fraction are taken to be equal.
cdef double ROUNDING = 1e-13


cdef struct Frame:  # x = origin + sign x'
    int64_t origin, sign


@cython.final
cdef class BoundedKernel(Kernel):
    """A solver for {lower <= x <= upper : equations x = 0}, where each of the ``forms`` is one more
    variable after the ``columns``. Columns need a lower bound. Rows are sparse.

    It minimises the variable ``cost``, unless that is -1.
    """

    cdef Buffer frames  # for each level of the stack, a Frame for each variable
    cdef int cost
    cdef bint near_optimum  # whether this walk has reached an optimum, so that dual pivots keep it
    cdef float *rates  # scratch, for each column
    cdef float *costs

    def __init__(self, equations, forms, int columns, int cost, run, **options):
        Kernel.__init__(self, equations, forms, (), columns, run, sparse=True, **options)
        self.cost = cost
        self.allocate_bounds()
        self.rates = <float *>allocate(2 * (self.column_room + 8) * sizeof(float))
        self.costs = self.rates + self.column_room + 8

    def __dealloc__(self):
        free(self.frames.data)
        free(self.rates)

    cdef inline Frame *frame(self, int variable) noexcept nogil:
        return <Frame *>self.frames.data + <size_t>self.depth * self.form_slack + variable

    cdef int start(self, int form) except -1 nogil:
        cdef int v
        self.declined, self.depth, self.near_optimum = self.root_is_declined, 0, False
        if self.declined:
            return 0
        self.load(self.level(0), &self.root, 0, 0)
        reserve(&self.frames, self.form_slack * sizeof(Frame))
        for v in range(self.form_slack):
            self.frame(v)[0] = Frame(0, 1)
            self.fixed(v)
        return 0

    cdef int descend(self) except -1 nogil:
        cdef size_t size = self.form_slack * sizeof(Frame)
        reserve(&self.frames, (self.depth + 2) * size)
        memcpy(self.frame(self.form_slack), self.frame(0), size)
        return Kernel.descend(self)

    cdef int fixed(self, int variable) except -1 nogil:
        cdef Tableau *t = self.stack + self.depth
        cdef double low = self.lower[variable], high = self.upper[variable]
        cdef int sign = self.frame(variable).sign
        if isinf(low if sign > 0 else high):
            sign = -sign
        if not (isinf(low) and isinf(high)):
            self.measure_from(t, variable, <int64_t>(low if sign > 0 else high), sign)
        if low == high:
            hold(t, t.place[variable])
        return 0

    cdef int measure_from(self, Tableau *t, int variable, int64_t origin, int sign) except -1 nogil:
        cdef Frame *frame = self.frame(variable)
        cdef int64_t step = frame.sign * (origin - frame.origin)
        while step and kn_translate(t, t.place[variable], step) < 0:
            widen(t)
        if sign != frame.sign:
            kn_negate(t, t.place[variable])
        frame[0] = Frame(origin, sign)
        return 0

    cdef int turn(self, Tableau *t, int variable) except -1 nogil:
        """Measure a variable from its other bound."""
        cdef int sign = -self.frame(variable).sign
        cdef double bound = self.lower[variable] if sign > 0 else self.upper[variable]
        return self.measure_from(t, variable, <int64_t>bound, sign)

    cdef int expose_violations(self, Tableau *t) except -1 nogil:
        """Make the negative rows exactly those of the variables that are out of bounds."""
        cdef int i, v, exceeds
        cdef double width
        for i in range(t.rows):
            v = t.basic[i]
            width = self.upper[v] - self.lower[v]
            if 0 < width < INFINITY:
                exceeds = kn_exceeds(t, i, <int64_t>width)
                while exceeds < 0:
                    widen(t)
                    exceeds = kn_exceeds(t, i, <int64_t>width)
                if exceeds:
                    self.turn(t, v)
            elif self.is_free(v) and sign_at(t, i, KN_VALUE) < 0:
                self.measure_from(t, v, 0, -self.frame(v).sign)
        return self.spend(VARIABLE_WORK * t.rows)

    cdef inline bint is_free(self, int variable) noexcept nogil:
        return self.lower[variable] == -INFINITY and self.upper[variable] == INFINITY

    cdef int solve(self) except -1 nogil:
        if self.declined:  # perhaps at the root, so that there is no tableau
            return DECLINED
        cdef Tableau *t = self.stack + self.depth
        cdef int verdict = self.repair(t)
        if verdict == FEASIBLE and self.cost >= 0 and self.minimise(t):
            verdict = self.repair(t)  # rounding may have chosen a wrong row
        if verdict == FEASIBLE:
            self.estimate_values(t)
        return verdict

    cdef int repair(self, Tableau *t) except -1 nogil:
        """Make dual simplex pivots until the point is feasible, or a row shows that none is."""
        cdef int row, column = 0
        cdef int64_t spent, start = self.pivots
        while not self.declined:
            self.expose_violations(t)
            spent = self.pivots - start
            if spent < self.patience:
                row = kn_choose(t, self.state, &column)
            else:
                row = kn_choose_least(t, self.state, &column)
            self.refuted_row = row
            if row < 0:
                return FEASIBLE
            if not column:
                return INFEASIBLE
            if self.near_optimum and 8 * spent < self.patience and self.read_costs(t):
                column = self.cheapest_column(t, row, column)
            self.exchange(t, row, column)
        return DECLINED

    cdef inline int exchange(self, Tableau *t, int row, int column) except -1 nogil:
        self.pivot(t, row, column)
        if self.state[t.nonbasic[column]] == ZERO:
            hold(t, column)
        return 0

    cdef bint read_costs(self, const Tableau *t) noexcept nogil:
        """Put the reduced costs in ``costs``. False if the cost is fixed, so that there are none."""
        cdef int j, place = t.place[self.cost], sign = self.frame(self.cost).sign
        if place < 0:
            kn_row_ratios(t, ~place, self.costs)
        for j in range(t.first, t.columns):
            self.costs[j] = sign * self.costs[j] if place < 0 else <float>(sign * (j == place))
        return place != 0

    cdef int cheapest_column(self, const Tableau *t, int row, int best) noexcept nogil:
        """The dual ratio test: the column that repairs the row at the least cost."""
        cdef int j, wanted = -sign_at(t, row, KN_VALUE)
        cdef float rate, ratio, least = INFINITY, fastest = 0
        kn_row_ratios(t, row, self.rates)
        for j in range(t.first, t.columns):
            rate = wanted * self.rates[j]
            if rate > 0:
                ratio = max(self.costs[j], 0) / rate
                if ratio < least or ratio == least and rate > fastest:
                    best, least, fastest = j, ratio, rate
        return best

    cdef int minimise(self, Tableau *t) except -1 nogil:
        """Lower the cost by primal steps from a feasible point. Return whether any was made."""
        cdef int column, steps = 0
        while steps < self.patience and not self.declined and self.read_costs(t):
            column = self.steepest_column(t)
            if not column:
                self.near_optimum = True
                break
            if not self.enter(t, column):
                break
            steps += 1
        return steps > 0

    cdef int steepest_column(self, const Tableau *t) except -1 nogil:
        """The column along whose edge the cost falls fastest, or 0 at the optimum."""
        cdef int j, best = 0
        cdef float slope, steepest = 0
        for j in range(t.first, t.columns):
            if self.costs[j] < 0:
                if not best:
                    kn_edge_lengths(t, self.rates)
                    self.spend(t.rows * row_work(t))
                slope = self.costs[j] * self.costs[j] / self.rates[j]
                if not best or slope > steepest:
                    best, steepest = j, slope
        return best

    cdef int enter(self, Tableau *t, int column) except -1 nogil:
        """Raise the column's variable until a bound stops it. Return whether one does."""
        cdef int i, v = t.nonbasic[column], row = -1
        cdef double rate, room, step = self.upper[v] - self.lower[v], fastest = INFINITY
        for i in range(t.rows):
            v = t.basic[i]
            if not sign_at(t, i, column) or self.is_free(v):
                continue
            rate, room = kn_ratio(t, i, column, t.bytes), kn_ratio(t, i, KN_VALUE, t.bytes)
            room = max(room if rate < 0 else self.upper[v] - self.lower[v] - room, 0) / fabs(rate)
            if room < step * (1 - ROUNDING) or room <= step * (1 + ROUNDING) and fabs(rate) > fastest:
                row, step, fastest = i, room, fabs(rate)
        if isinf(step):
            return False
        if row < 0:
            self.turn(t, t.nonbasic[column])
            return True
        if sign_at(t, row, column) > 0:
            self.turn(t, t.basic[row])
        self.exchange(t, row, column)
        return True

    cdef int estimate_values(self, const Tableau *t) except -1 nogil:
        cdef const Frame *frames = self.frame(0)
        cdef int i, v
        cdef double distance
        for v in range(self.form_slack):
            self.values[v] = frames[v].origin
        for i in range(t.rows):
            if sign_at(t, i, KN_VALUE):
                distance = kn_ratio(t, i, KN_VALUE, t.bytes)
                if t.bytes > 4 and fabs(distance - rint(distance)) < ROUNDING * distance:
                    distance = rint(distance)
                self.values[t.basic[i]] += frames[t.basic[i]].sign * distance
        return self.spend(VARIABLE_WORK * self.form_slack)

    cdef list point(self):
        cdef list vector = self.basic_values(self.stack + self.depth, KN_VALUE)
        cdef Frame *frame
        cdef int v
        one = vector.pop()
        for v in range(self.form_slack):
            frame = self.frame(v)
            if frame.origin or frame.sign < 0:
                vector[v] = frame.origin * one + frame.sign * vector[v]
        vector[self.form_slack] = one
        return vector
