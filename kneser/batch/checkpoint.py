"""The checkpoint of long searches: a results file with a line for each subtree that was walked.

A line names its search by a digest of the problem. It holds the points and the proof that the walk
found, and the subtrees that it left open. So the file holds its own frontiers: a question that is
asked again follows the stored lines down from each root, and computes only the subtrees that have
none. That works whatever branching rule or budgets wrote them.

Other lines hold the result of one test of a `spread_map`.
"""

from __future__ import annotations

import hashlib
import json
import threading
from collections.abc import Container
from pathlib import Path
from typing import Any

from kneser.batch import tagged
from kneser.batch.fingerprints import digest, fingerprint
from kneser.batch.format1.subtrees import Node, complement
from kneser.batch.results_file import Record, ResultsFile
from kneser.batch.resuming import records_of_job
from kneser.common.errors import InvalidInput
from kneser.common.run import Run
from kneser.lpcore.searches import ConeProblem, Outcome, Problem, Subtree, Walk

_MALFORMED = (LookupError, TypeError, ValueError, AttributeError)


def search_name(problem: Problem, run: Run) -> str:
    """The number of variables, and a digest of all that an outcome depends on to be right."""
    statement = problem.statement(), run.solver, run.audit
    return f"{problem.variables} {digest(statement, lambda part: part)}"


class Checkpoint:
    """Keeps only the places of the lines in memory. Any number of threads may use it.

    A file with another ``job`` is refused; see `records_of_job` for ``defaults``. A new one is made
    when its first line comes.

    An older kind of file is about a single list, and its job names the cone. For such a file
    ``is_of_one_list`` is true, until the search of that cone claims it.
    """

    def __init__(self, path: Path, job: Record, defaults: Container[str], *, resume: bool) -> None:
        self._path, self._job = path, job
        self._places: dict[bytes, int] = {}
        # The stored searches' numbers of variables. Any other search is spared its digest.
        self._sizes: set[str] = set()
        self._names: set[str] = set()
        self._lock = threading.Lock()
        self._file = ResultsFile(path, job, resume=resume) if path.exists() else None
        self.is_of_one_list = False
        if self._file is not None:
            try:
                first = next(self._file.records(), {})
                self.is_of_one_list = "cone" in first.get("kneser", {}).get("job", ())
                if not self.is_of_one_list:
                    self._index(self._file, defaults)
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        if self._file is not None:
            self._file.__exit__()

    def discard(self) -> None:
        """Remove the file, unless it is of the older kind and no search has claimed it."""
        if self._file is not None and not self.is_of_one_list:
            self._file.remove()

    def stored_name(self, problem: Problem, root: Subtree, run: Run) -> str | None:
        """The name of this search, if the file has lines about it."""
        if self.is_of_one_list:
            self._adopt_list(problem, root, run)
        if str(problem.variables) not in self._sizes:
            return None
        name = search_name(problem, run)
        return name if name in self._names else None

    def find(self, name: str, given: object) -> int | None:
        """The place of the line with this name and input."""
        return self._places.get(_key(name, given))

    def answer(self, place: int) -> Any:
        assert self._file is not None
        with self._lock:
            return self._file.record_at(place).get("answer")

    def outcome(self, place: int, problem: Problem) -> Outcome:
        """The answer of a line about a subtree."""
        assert self._file is not None
        answer = self.answer(place)
        try:
            walks = list(map(_walk, answer.get("walks", [answer])))
            nodes = [subtree.node for walk in walks for subtree in walk.open]
            if any(isinstance(node, bytes) and len(node) != problem.variables for node in nodes):
                raise ValueError
            return Outcome(walks, float(answer["work"]), answer.get("declined", False))
        except _MALFORMED:
            raise _not_subtrees(self._file) from None

    def add_outcome(self, name: str, subtree: Subtree, outcome: Outcome) -> None:
        answer: Record = {"walks": list(map(_fields, outcome.walks)), "work": outcome.work}
        if outcome.declined:
            answer["declined"] = True
        self.add(name, subtree.to_json(), answer)

    def add(self, name: str, given: object, answer: object) -> None:
        record = {"search": name, "input": given, "answer": answer}
        with self._lock:
            if self.is_of_one_list:  # no search has claimed the file
                return
            if self._file is None:
                self._file = ResultsFile(self._path, self._job, resume=False)
            place = self._file.size()
            self._file.append([record])
            self._note(name, given, place)

    def _note(self, name: str, given: object, place: int) -> None:
        self._places[_key(name, given)] = place
        self._names.add(name)
        self._sizes.add(name.partition(" ")[0])

    def _index(
        self, file: ResultsFile, defaults: Container[str], unnamed: str = ""
    ) -> tuple[list[Node], list[tuple[int, ...]]]:
        """Note the place of each line. Returns the nodes and the rays of those in format 1.

        A line that names no search is about the search ``unnamed``.
        """
        nodes: list[Node] = []
        rays: list[tuple[int, ...]] = []
        for record in records_of_job(file, defaults):
            try:
                given = record["input"]
                if file.format == 1:
                    nodes.append(Node(frozenset(given["zero"]), frozenset(given["positive"])))
                    rays += map(tuple, record["answer"])
                else:
                    self._note(record.get("search", unnamed), given, file.place)
            except _MALFORMED:
                raise _not_subtrees(file) from None
        return nodes, rays

    def _adopt_list(self, problem: Any, root: Subtree, run: Run) -> None:
        """Take the lines of the older kind of file to be about this search, or refuse the file."""
        assert self._file is not None
        is_list = type(problem) is ConeProblem and problem.listing
        self._file.job = {
            "seed": run.seed,
            "solver": run.solver,
            "audit": run.audit,
            "cone": fingerprint(problem.cone) if is_list else None,
            "proof": problem.record,
        }
        name = search_name(problem, run)
        nodes, rays = self._index(self._file, () if problem.record else ["proof"], name)
        self.is_of_one_list = False
        if nodes and self.find(name, root.to_json()) is None:
            # Format 1 makes one walk from the root, which leaves open all that it does not cover.
            rest = complement(nodes, problem.cone._exclusive)
            left = [part for node in rest for part in problem.roots(node.zero, [*node.positive])]
            self.add_outcome(name, root, Outcome([Walk(-1, rays, b"", left)], 0.0))


def _key(name: str, given: object) -> bytes:
    return hashlib.blake2b(json.dumps([name, given]).encode(), digest_size=16).digest()


def _fields(walk: Walk) -> Record:
    """A walk, without the fields that are empty."""
    fields = {
        "form": walk.form if walk.form >= 0 else None,
        "rays": tagged.encode(walk.points),
        "proof": walk.proof.decode(),
        "open": [subtree.to_json() for subtree in walk.open],
        "basis": walk.basis.hex(),
    }
    return {name: value for name, value in fields.items() if value or value == 0}


def _walk(fields: Record) -> Walk:
    return Walk(
        fields.get("form", -1),
        tagged.decode(fields.get("rays", [])),
        fields.get("proof", "").encode(),
        list(map(Subtree.from_json, fields.get("open", ()))),
        bytes.fromhex(fields.get("basis", "")),
    )


def _not_subtrees(file: ResultsFile) -> InvalidInput:
    return file.refusal("one of its lines is not about a subtree")
