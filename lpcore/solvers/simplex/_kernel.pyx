"""The kernel: an exact dual simplex method on a stack of small dense tableaux.

A variable held at 1 or more is shifted by 1. One held at 0 loses its column; while it is basic,
its row must have the value 0. Here there is no objective, so any pivot that repairs a row will do.
Entries start as 32-bit integers and widen, without limit, whenever a pivot might overflow.

Each equation starts as a row for an artificial variable u = (A x)_i, held at 0. To record proofs,
the columns of the artificial variables are kept: in a row that cannot be repaired, they are the
Farkas vector.
"""

cimport cython
from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.stdlib cimport free, llabs, realloc
from libc.string cimport memcpy, memset

from kneser.lpcore.solvers._solver cimport (
    DECLINED, FEASIBLE, FORCED, FREE, INFEASIBLE, POSITIVE, ZERO, NodeSolver, allocate, primitive,
)
from kneser.lpcore.solvers.simplex._tableau cimport (
    KN_DENOMINATOR, KN_FORCED, KN_VALUE, Tableau, at, copy_entries, copy_shape, entry, exchange,
    hold, kn_bits, kn_choose, kn_choose_least, kn_convert, kn_copy_rows, kn_packed_fix,
    kn_packed_solve, kn_packed_support, kn_support, kn_word, make_room, narrow, pack, raise_bound,
    row_work, sign_at, smallest_column, widen,
)

cdef enum:
    TICK_WORK = 20_000_000  # estimated nanoseconds between two looks at the clock
    PIVOT_WORK = 60  # what a pivot costs beside its entries
    PACKED_WORK = 40  # the same in a packed tableau
    PACKING_PIVOTS = 24  # packing costs about what it saves on this many pivots


cdef inline int64_t word_gcd(int64_t a, int64_t b) noexcept nogil:
    while b:
        a, b = b, a % b
    return a


cdef int set_entry(Tableau *t, int row, int column, value) except -1:
    cdef int overflow = 0
    cdef int64_t word = PyLong_AsLongLongAndOverflow(value, &overflow)
    cdef bytes digits
    if not word:
        return 0
    t.bits = max(t.bits, <int>value.bit_length() if overflow else kn_bits(<char *>&word, 8))
    while t.bits > 8 * t.bytes - 3:
        widen(t)
    if overflow:
        digits = value.to_bytes(t.bytes, "little", signed=True)
        memcpy(at(t, row, column), <char *>digits, t.bytes)
    elif t.bytes == 4:
        (<int32_t *>at(t, row, column))[0] = <int32_t>word
    else:
        kn_convert(at(t, row, column), t.bytes, <char *>&word, 8)
    return 0


cdef class Kernel(NodeSolver):
    """A solver for the cone {x >= 0 : equations x = 0, inequalities x >= 0}.

    It declines a node at which a pivot costs over ``limit`` microseconds; 0 means no limit.
    After ``patience`` pivots at one node, Bland's rule takes over. Rows are dense unless ``sparse``.
    """

    def __init__(self, equations, inequalities, forms, int columns, run, bint record=False,
                 double limit=0, bint sparse=False, int64_t patience=0):
        cdef Tableau *t = &self.root
        cdef int i, j, slacks = len(inequalities)
        self.equations = len(equations) + slacks
        self.form_slack = columns + slacks
        # The artificial variables come after the form's slack.
        self.labels = self.form_slack + 1 + self.equations
        self.allocate_for(self.labels)
        self.variables = self.form_slack + 1
        memset(self.state + self.variables, ZERO, self.equations)
        self.record, self.run, self.next_tick = record, run, TICK_WORK
        self.limit = <int64_t>(1000 * limit)
        self.patience = patience or 50 + 10 * self.labels

        t.rows, t.first, t.columns, t.bytes = self.equations + len(forms), 2, self.form_slack + 2, 4
        self.row_room, self.column_room = t.rows + 1, t.columns
        self.allocate_labels(t, self.row_room)
        make_room(t)
        memset(t.entries, 0, t.capacity)
        for j in range(self.form_slack):
            t.nonbasic[j + 2], t.place[j] = j, j + 2
        i = 0
        for rows in equations, inequalities, forms:
            for row in rows:
                set_entry(t, i, KN_DENOMINATOR, 1)
                if sparse:
                    for j, value in row:
                        set_entry(t, i, j + 2, value)
                else:
                    for j in range(columns):
                        set_entry(t, i, j + 2, row[j])
                t.inverse[i] = 1
                t.basic[i] = self.variables + i if i < self.equations else self.form_slack
                i += 1
        for i in range(slacks):
            set_entry(t, self.equations - slacks + i, columns + i + 2, -1)
        with nogil:
            self.solve_equations(slacks)
        self.root_is_declined = self.declined

    def __dealloc__(self):
        cdef int depth
        free(self.root.entries)
        free(self.root.inverse)
        free(self.warm.entries)
        free(self.warm.inverse)
        free(self.spare.entries)
        for depth in range(self.stack_size):
            free(self.stack[depth].entries)
            free(self.stack[depth].inverse)
        free(self.stack)

    cdef int allocate_labels(self, Tableau *t, size_t rows) except -1 nogil:
        t.inverse = <uint64_t *>allocate(16 * rows + 4 * <size_t>(self.column_room + self.labels))
        t.basic = <int *>(t.inverse + rows)
        t.nonbasic = t.basic + rows
        t.place = t.nonbasic + self.column_room
        t.picked = t.place + self.labels
        return 0

    cdef int solve_equations(self, int slacks) except -1 nogil:
        """Pivot the artificial variables out of the root, and drop the redundant equations."""
        cdef Tableau *t = &self.root
        cdef int i, column, kept = 0
        for i in range(self.equations - 1, -1, -1):  # inequalities first: their slacks cost nothing
            if i >= self.equations - slacks:
                column = t.place[self.form_slack - self.equations + i]
            else:
                column = smallest_column(t, i)
            if column:
                self.pivot(t, i, column)
                if self.declined:
                    return 0
                self.rank += 1
                if self.record:
                    self.retire(t, column)
                else:
                    hold(t, column)
        for i in range(t.rows):
            if t.basic[i] < self.variables:
                if kept < i:
                    kn_copy_rows(t, kept, t, i, 1)
                t.basic[kept], t.inverse[kept] = t.basic[i], t.inverse[i]
                t.place[t.basic[i]] = ~kept
                if t.latest == i:
                    t.latest = kept
                kept += 1
        t.rows = kept
        return 0

    cdef void retire(self, Tableau *t, int column) noexcept nogil:
        """Move a column among those that never enter the basis."""
        cdef char *spare = at(t, t.rows, 0)
        cdef int i, first = t.first
        if column != first:
            for i in range(t.rows):
                memcpy(spare, at(t, i, column), t.bytes)
                memcpy(at(t, i, column), at(t, i, first), t.bytes)
                memcpy(at(t, i, first), spare, t.bytes)
            t.nonbasic[column], t.nonbasic[first] = t.nonbasic[first], t.nonbasic[column]
            t.place[t.nonbasic[column]] = column
        t.first += 1

    @cython.final
    cdef int pivot(self, Tableau *t, int row, int column) except -1 nogil:
        cdef int changed = exchange(t, row, column)
        self.declined |= 0 < self.limit < min(changed, self.equations + 1) * row_work(t)
        return self.count(1, PIVOT_WORK + changed * row_work(t))

    @cython.final
    cdef int count(self, int pivots, int64_t work) except -1 nogil:
        self.pivots += pivots
        return self.spend(pivots * work)

    @cython.final
    cdef int spend(self, int64_t work) except -1 nogil:
        self.work += work
        if self.work > self.next_tick:
            self.next_tick = self.work + TICK_WORK
            with gil:
                self.run.tick()
        return 0

    @cython.final
    cdef Tableau *level(self, int depth) except NULL nogil:
        """The stack's tableau at this depth. Growing the stack moves the others."""
        cdef Tableau *stack
        if depth == self.stack_size:
            stack = <Tableau *>realloc(self.stack, (depth + 1) * sizeof(Tableau))
            if stack == NULL:
                with gil:
                    raise MemoryError
            memset(stack + depth, 0, sizeof(Tableau))
            self.stack = stack
            self.allocate_labels(stack + depth, self.rank + 2)
            self.stack_size += 1
            # Fresh pages are slow. They are not work, which must not depend on earlier walks.
            self.next_tick -= self.root.capacity
        return self.stack + depth

    cdef int load(self, Tableau *to, const Tableau *t, int first, int count) except -1 nogil:
        """Copy the independent rows, then ``count`` forms: those from row ``first``, last first."""
        cdef int k, rank = self.rank
        copy_shape(to, t, rank + count)
        kn_copy_rows(to, 0, t, 0, rank)
        memcpy(to.inverse, t.inverse, rank * sizeof(uint64_t))
        memcpy(to.basic, t.basic, rank * sizeof(int))
        memcpy(to.nonbasic, t.nonbasic, (self.column_room + self.labels) * sizeof(int))
        to.place[self.form_slack] = ~rank if count else 0
        for k in range(count):
            kn_copy_rows(to, rank + k, t, first + count - 1 - k, 1)
            to.inverse[rank + k] = t.inverse[first + count - 1 - k]
            to.basic[rank + k] = self.form_slack
        return 0

    cdef int begin(self, int first_form, int forms) except -1 nogil:
        self.warm.rows = 0
        if forms > 1 and not self.root_is_declined:
            if self.warm.inverse == NULL:
                self.allocate_labels(&self.warm, self.row_room)
            self.load(&self.warm, &self.root, self.rank + first_form, forms)
        return 0

    cdef int learn(self) except -1 nogil:
        """Pivot the warm tableau towards the present basis."""
        cdef Tableau *t = self.stack + self.depth
        cdef Tableau *warm = &self.warm
        cdef int i, row, column, best
        if warm.rows <= self.rank:
            return 0
        for i in range(t.rows):
            column = warm.place[t.basic[i]]
            if column > 0 and i != self.refuted_row:
                best = -1
                for row in range(self.rank):
                    if sign_at(warm, row, column) and (
                        t.place[warm.basic[row]] >= 0 or t.place[warm.basic[row]] == ~self.refuted_row
                    ):
                        best = row
                if best >= 0:
                    self.pivot(warm, best, column)
        return 0

    cdef int start(self, int form) except -1 nogil:
        cdef int v
        self.declined, self.depth, self.has_form = self.root_is_declined, 0, form >= 0
        self.unpacked_pivots = 0
        if self.declined:
            return 0
        if self.warm.rows:
            narrow(&self.warm)
            self.warm.rows -= 1
            self.load(self.level(0), &self.warm, self.warm.rows, 1)
        else:
            self.load(self.level(0), &self.root, self.rank + form, self.has_form)
        for v in range(self.form_slack + self.has_form):
            if self.state[v] != FREE:
                self.fixed(v)
        return 0

    cdef int descend(self) except -1 nogil:
        cdef Tableau *child = self.level(self.depth + 1)
        cdef Tableau *t = child - 1
        copy_entries(child, t)
        memcpy(child.inverse, t.inverse, <char *>t.picked - <char *>t.inverse)
        self.depth += 1
        return self.spend(PIVOT_WORK + t.rows * <int64_t>t.columns * t.bytes // 64)

    cdef void ascend(self) noexcept nogil:
        self.depth -= 1

    cdef int fixed(self, int variable) except -1 nogil:
        return self.all_fixed(&variable, 1)

    cdef int all_fixed(self, const int *variables, int count) except -1 nogil:
        cdef Tableau *t = self.stack + self.depth
        cdef int k, done = 0
        if self.declined:  # perhaps at the root, so that there is no tableau
            return 0
        if t.packed:
            done = kn_packed_fix(t, self.state, variables, count)
            if done < count:
                widen(t)
        for k in range(done, count):
            if self.state[variables[k]] == POSITIVE:
                raise_bound(t, variables[k])
            else:
                hold(t, t.place[variables[k]])
        return 0

    cdef int solve(self) except -1 nogil:
        cdef Tableau *t = self.stack + self.depth
        cdef int pivots, row, column = 0
        cdef int64_t impatient = self.pivots + self.patience
        if self.declined:  # perhaps at the root, so that there is no tableau
            return DECLINED
        if self.unpacked_pivots >= PACKING_PIVOTS and not t.packed:
            narrow(t)
            pack(t, &self.spare, self.state)
            self.unpacked_pivots *= t.packed  # after a failure, wait again
        while not self.declined:
            if t.packed:
                pivots = kn_packed_solve(t, self.state, self.patience, &row, &column,
                                         self.forced if self.forcing else NULL, &self.forced_count)
                self.count(pivots, PACKED_WORK + t.columns * t.stride // 12)
                if row == KN_FORCED:
                    return FORCED
            elif self.pivots < impatient:
                row = kn_choose(t, self.state, &column)
            else:
                row = kn_choose_least(t, self.state, &column)
            self.refuted_row = row
            if row < 0 and t.packed:
                self.support_size = kn_packed_support(t, self.support, self.weights, self.listing)
                return FEASIBLE
            if row < 0:
                self.support_size = kn_support(t, self.state, self.support, self.weights,
                                               self.listing, self.forced, &self.forced_count)
                return FORCED if self.forcing and self.forced_count else FEASIBLE
            if not column:
                return INFEASIBLE
            if t.packed:  # the next pivot might overflow, or needs Bland's rule
                widen(t)
                self.unpacked_pivots = 0
                continue
            self.pivot(t, row, column)
            self.unpacked_pivots += 1
            if self.state[t.nonbasic[column]] == ZERO:
                hold(t, column)
        return DECLINED

    @cython.final
    cdef int positive_columns(self) noexcept nogil:
        cdef Tableau *t = self.stack + self.depth
        cdef int j, count = 0
        for j in range(t.first, t.columns):
            count += self.state[t.nonbasic[j]] == POSITIVE
        return count

    # Basic columns are independent. With one more, the only null vector is the point itself.

    cdef bint point_is_ray(self) noexcept nogil:
        return self.positive_columns() == 1

    cdef int may_depend(self) except -1 nogil:
        return self.positive_columns() > (self.support_size > 0)

    cdef int null_space(self) except -1 nogil:
        """Hold all but P at 0, in a copy one level down. The columns left span the null space."""
        cdef int i, column
        self.descend()
        cdef Tableau *t = self.stack + self.depth
        self.ascend()
        for column in range(t.columns - 1, t.first - 1, -1):
            if self.state[t.nonbasic[column]] != POSITIVE:
                hold(t, column)
        for i in range(t.rows):
            if self.state[t.basic[i]] != POSITIVE:
                column = smallest_column(t, i)
                if column and t.columns == t.first + 1:
                    return 0
                if column:
                    self.pivot(t, i, column)
                    hold(t, column)
        return t.columns - t.first

    cdef bint may_be_positive(self) noexcept nogil:
        cdef Tableau *t = self.stack + self.depth + 1
        cdef int i
        for i in range(t.rows):
            if self.state[t.basic[i]] == POSITIVE and sign_at(t, i, t.first) <= 0:
                return False
        return True

    cdef list basic_values(self, const Tableau *t, int column):
        """A column of the tableau, over all variables, with the determinant as denominator."""
        cdef list vector = [0] * self.variables
        cdef int i
        determinant = entry(t, t.latest, KN_DENOMINATOR) if t.rows else 1
        for i in range(t.rows):
            if sign_at(t, i, column):
                vector[t.basic[i]] = entry(t, i, column) * determinant // entry(t, i, KN_DENOMINATOR)
        vector.append(determinant)
        return vector

    cdef list null_vector(self):
        cdef Tableau *t = self.stack + self.depth + 1
        cdef list vector = self.basic_values(t, t.first)
        vector[t.nonbasic[t.first]] = vector.pop()
        return vector

    cdef list point(self):
        cdef list vector = self.basic_values(self.stack + self.depth, KN_VALUE)
        cdef int v
        one = vector.pop()
        for v in range(self.variables):
            if self.state[v] == POSITIVE:
                vector[v] += one
        return vector

    cdef tuple primitive_point(self, int columns):
        cdef Tableau *t = self.stack + self.depth
        if t.bytes > 4 or not t.rows:
            return NodeSolver.primitive_point(self, columns)
        cdef int64_t *x = self.multipliers  # as scratch
        cdef int64_t divisor = 0, one = kn_word(at(t, t.latest, KN_DENOMINATOR), 4)
        cdef int i
        for i in range(self.variables):
            x[i] = one * (self.state[i] == POSITIVE)
        for i in range(t.rows):
            x[t.basic[i]] += kn_word(at(t, i, KN_VALUE), 4) * one // kn_word(at(t, i, 0), 4)
        for i in range(columns):
            if x[i] and divisor != 1:
                divisor = word_gcd(x[i], divisor)
        return tuple([x[i] // divisor if x[i] else 0 for i in range(columns)])

    cdef int explain(self) except -1 nogil:
        # The row says  d x_r - sum of a_j x_j = sum of t_k u_k,  so y = ±t, by the sign of its value.
        # A form has no artificial variable; its multiplier is minus the coefficient of its slack.
        cdef Tableau *t = self.stack + self.depth
        cdef int j, k, row = self.refuted_row, sign = sign_at(t, row, KN_VALUE)
        cdef int slack = t.place[self.form_slack], count = self.equations + self.has_form
        cdef int slack_sign = sign if slack > 0 else -sign if slack == ~row else 0
        cdef int64_t divisor = 0
        cdef int64_t *y = self.multipliers
        memset(y, 0, self.equations * sizeof(int64_t))
        slack = max(slack, <int>KN_DENOMINATOR)
        if t.bytes > 8:
            return self.explain_wide(sign, slack, slack_sign)

        for j in range(2, t.first):
            y[t.nonbasic[j] - self.variables] = sign * kn_word(at(t, row, j), t.bytes)
        y[self.equations] = slack_sign * kn_word(at(t, row, slack), t.bytes)
        for k in range(count):
            divisor = word_gcd(llabs(y[k]), divisor)
            if divisor == 1:
                break
        for k in range(count if divisor > 1 else 0):
            y[k] //= divisor
        self.multiplier_count = count
        return 0

    cdef int explain_wide(self, int sign, int slack, int slack_sign) except -1 with gil:
        cdef Tableau *t = self.stack + self.depth
        cdef int j
        y = [0] * self.equations + [slack_sign * entry(t, self.refuted_row, slack)] * self.has_form
        for j in range(2, t.first):
            y[t.nonbasic[j] - self.variables] = sign * entry(t, self.refuted_row, j)
        self.wide_multipliers, self.multiplier_count = primitive(y), -1
        return 0
