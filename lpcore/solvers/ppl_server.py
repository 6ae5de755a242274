"""The program of the referee's child process: it answers pickled questions with pplpy."""

from typing import Any

import ppl

from kneser.common.child_process import serve


def _solve(dimension: int, constraints: list[Any]) -> tuple[list[int], int] | None:
    """A solution in integers with its denominator, or None."""
    problem = ppl.MIP_Problem(dimension)
    for constraint in constraints:
        problem.add_constraint(constraint)
    if not problem.is_satisfiable():
        return None
    found = problem.optimizing_point()
    values = [int(value) for value in found.coefficients()]
    return values + [0] * (dimension - len(values)), int(found.divisor())


def _linear(terms: dict[int, int], constant: int = 0) -> Any:
    return ppl.Linear_Expression(terms, constant)


def above(rows: list[dict[int, int]], lower: list[int]) -> tuple[list[int], int] | None:
    """x - lower, with its denominator, for some x >= lower on which the rows vanish."""
    shifted = [_linear(row, sum(a * lower[j] for j, a in row.items())) == 0 for row in rows]
    return _solve(len(lower), [ppl.Variable(j) >= 0 for j in range(len(lower))] + shifted)


def farkas(columns: list[tuple[list[tuple[int, int]], bool]], rows: int) -> list[int] | None:
    """A y with y c <= 0 for every column c, and y c < 0 for one that is marked."""
    products = [(_linear(dict(column)), marked) for column, marked in columns]
    total = sum((product for product, marked in products if marked), _linear({}))
    solution = _solve(rows, [*(product <= 0 for product, _ in products), total <= -1])
    return None if solution is None else solution[0]


def nullity(rows: list[dict[int, int]], columns: int) -> int:
    """The dimension of the space on which the rows vanish."""
    space = ppl.C_Polyhedron(columns, "universe")
    for row in rows:
        space.add_constraint(_linear(row) == 0)
    return int(space.affine_dimension())


if __name__ == "__main__":
    serve(above, farkas, nullity)
