"""The admissible extreme rays of a cone."""

import hashlib
from typing import Any

from ..core.algebra import Row
from ..core.claims import Claim, Question, SubjectKind
from ..core.cones import Cone
from ..core.reading import Steps
from ..core.values import array, index, members, vector
from ..facts.lists import complete_list
from ..facts.wording import compact_json

MAX_COLUMNS = 1 << 24


def _parse(value: Any, _: Steps) -> Cone:
    names = "columns", "equations", "exclusive", "inequalities"
    columns, equations, groups, inequalities = members(value, "a cone", *names)
    index(columns, "the number of columns", MAX_COLUMNS)

    def matrix(rows: Any) -> list[Row]:
        dense = (vector(row, "a row", columns) for row in array(rows, "a matrix"))
        return [{j: entry for j, entry in enumerate(row) if entry} for row in dense]

    groups = [
        {index(j, "a column", columns) for j in array(group, "a group")}
        for group in array(groups, "the groups")
    ]
    return Cone(columns, matrix(equations), groups, matrix(inequalities))


def _name(value: Any) -> str:
    digest = hashlib.sha256(compact_json(value).encode()).hexdigest()
    return f"a cone with {value['columns']} columns, SHA-256 {digest}"


def _rule(cone: Cone, claim: Claim, steps: Steps) -> str:
    return complete_list(cone, claim.answer, steps, "the cone")


def _statement(claim: Claim) -> str:
    return f"the cone's admissible extreme rays are exactly the {len(claim.answer)} listed"


QUESTION = Question([SubjectKind("cone", _parse, _name, version=1)], _rule, _statement, version=1)
