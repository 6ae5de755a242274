"""The checkpoint of one long list: a results file with a line for each subtree that was walked.

A line holds the rays and the proof that the walk found, and the subtrees that it left open. So the
file holds its own frontier: resuming follows the stored lines down from the root, and computes only
the subtrees that have none. That works whatever branching rule or budgets wrote them.
"""

from __future__ import annotations

from collections.abc import Iterable

from kneser.batch import tagged
from kneser.batch.format1.subtrees import Node, complement
from kneser.batch.results_file import Record, ResultsFile
from kneser.batch.resuming import records_of_job
from kneser.lpcore.searches import ConeProblem, Outcome, Subtree, Walk


class Checkpoint:
    """Reads the file only as far as the search has come, so a long one need not fit in memory."""

    def __init__(self, file: ResultsFile, problem: ConeProblem) -> None:
        self._file, self._problem = file, problem
        self._unread = records_of_job(file, defaults=() if problem.record else ["proof"])
        self._ahead: dict[object, Outcome] = {}  # by node
        self._old_nodes: list[Node] = []
        self._old_rays: list[tuple[int, ...]] = []

    def recall(self, subtree: Subtree) -> Outcome | None:
        """The stored outcome of a subtree. The root must be asked for first, and each only once."""
        while subtree.node not in self._ahead and (record := next(self._unread, None)):
            try:
                self._read(record)
            except (LookupError, TypeError, ValueError, AttributeError):
                raise self._file.refusal("one of its lines is not about a subtree") from None
        outcome = self._ahead.pop(subtree.node, None)
        if outcome is None and self._old_nodes:
            outcome = self._from_format_1()
            self.add([(subtree, outcome)])
        self._old_nodes, self._old_rays = [], []
        return outcome

    def add(self, walked: Iterable[tuple[Subtree, Outcome]]) -> None:
        """Store outcomes that `recall` did not have."""
        self._file.append(_record(subtree, outcome) for subtree, outcome in walked)

    def _read(self, record: Record) -> None:
        given, answer = record["input"], record["answer"]
        if self._file.format == 1:
            self._old_nodes.append(Node(frozenset(given["zero"]), frozenset(given["positive"])))
            self._old_rays += map(tuple, answer)
            return
        left = list(map(Subtree.from_json, answer["open"]))
        if any(len(subtree.node) != self._problem.variables for subtree in left):
            raise ValueError
        walk = Walk(-1, tagged.decode(answer["rays"]), answer["proof"].encode(), left)
        self._ahead[Subtree.from_json(given).node] = Outcome([walk], float(answer["work"]))

    def _from_format_1(self) -> Outcome:
        """The old lines as one walk from the root, which leaves open all that they do not cover."""
        nodes = complement(self._old_nodes, self._problem.cone._exclusive)
        left = [root for node in nodes for root in self._problem.roots(node.zero, [*node.positive])]
        return Outcome([Walk(-1, self._old_rays, b"", left)], 0.0)


def _record(subtree: Subtree, outcome: Outcome) -> Record:
    [walk] = outcome.walks
    answer = {
        "rays": tagged.encode(walk.points),
        "proof": walk.proof.decode(),
        "open": [part.to_json() for part in walk.open],
        "work": outcome.work,
    }
    return {"input": subtree.to_json(), "answer": answer}
