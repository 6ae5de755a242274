"""The one tree traversal: depth first, over any solver, within a budget of work.

It solves a node, and asks a branching rule what to do with a feasible one. The rules are its two
subclasses, for cones and for programs. Subtrees share nothing, so a *walk* through one can stop
anywhere, and hand back the nodes that it has left open.
"""

from libc.stdint cimport int64_t

from kneser.common import tuning

from kneser.lpcore.solvers._solver cimport DECLINED, FEASIBLE, INFEASIBLE

cdef size_t MAX_PROOF = tuning.MAX_PROOF_BYTES_PER_WALK


cdef class Traversal:
    """Walks subtrees with one solver, on one thread at a time."""

    cdef int attach(self, NodeSolver solver, bint record, audit) except -1:
        self.solver, self.audit = solver, audit
        self.recording, self.auditing = record, audit is not None
        if record:
            self.tracer = solver.tracer = Tracer()
        return 0

    cdef int begin(self, run) except -1:
        self.points, self.nodes, self.declined = [], 0, False
        self.solver.pivots, self.solver.run = 0, run
        return 0

    cdef int report_counts(self, run) except -1:
        run.nodes += self.nodes
        run.lps += self.nodes
        run.pivots += self.solver.pivots
        return 0

    cdef int depth_first(self, double budget, int64_t least_pivots) except -1 nogil:
        """Walk from the solver's node, until both ``budget`` microseconds and ``least_pivots``
        pivots are spent. Return whether the subtree was finished."""
        cdef int64_t deadline = self.solver.work + <int64_t>(1000 * budget)
        cdef int64_t pivots = self.solver.pivots + least_pivots
        cdef int verdict, step
        self.depth = 0
        while True:
            verdict = self.solve()
            self.nodes += verdict != DECLINED
            step = self.branch() if verdict == FEASIBLE else self.settle(verdict)
            if step == STOP:
                return False
            if step == SPLIT:
                self.solver.descend()
                self.enter_first()
                self.depth += 1
            elif self.depth:
                self.solver.ascend()
                self.depth -= 1
                self.enter_second(True)
            else:
                return True
            if self.solver.work > deadline and self.solver.pivots >= pivots or (
                self.recording and self.tracer.size > MAX_PROOF
            ):
                return False

    cdef int settle(self, int verdict) except -1 nogil:
        """CLOSED or STOP, for any verdict but FEASIBLE."""
        if verdict == DECLINED:
            self.declined = True
            return STOP
        if verdict == INFEASIBLE:
            self.refuted()
            if self.recording:
                self.solver.trace_refutation(self.tracer)
        return CLOSED

    cdef list open_nodes(self, bint finished):
        """The nodes that the walk has left open, in preorder."""
        cdef list nodes = [] if finished else [self.node()]
        while self.depth:
            self.solver.ascend()
            self.depth -= 1
            self.enter_second(False)
            nodes.append(self.node())
        return nodes

    cdef bytes proof(self):
        return self.tracer.take() if self.recording else b""

    cdef int solve(self) except -1 nogil:
        """The verdict on the present node."""
        return self.solver.solve()

    # A branching rule supplies the rest.

    cdef int branch(self) except -1 nogil:
        """Say what becomes of a feasible node, and trace its token."""
        raise NotImplementedError

    cdef int refuted(self) except -1 nogil:
        """Note that the node is infeasible."""
        raise NotImplementedError

    cdef int enter_first(self) except -1 nogil:
        """Remember the split just chosen, as the one at this depth, and go to its first child."""
        raise NotImplementedError

    cdef int enter_second(self, bint solving) except -1 nogil:
        """Go to the second child of the split at this depth. Tell the solver only if ``solving``."""
        raise NotImplementedError

    cdef object node(self):
        """The present node, as plain data."""
        raise NotImplementedError
