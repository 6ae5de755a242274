"""Diagonalising a dense integer matrix with FLINT, here or in a child that runs this file."""

from flint import fmpz_mat

from kneser.common.child_process import serve


def diagonal(block: list[list[int]]) -> list[int]:
    """The non-zero entries of a diagonal form: Hermite forms by rows and columns in turn.

    Hermite forms are reduced, so entries never pass the determinant (Kannan and Bachem).
    """
    while True:
        rows = [row for row in fmpz_mat(block).hnf().tolist() if any(row)]
        entries = [int(entry) for row in rows for entry in row if entry]
        if len(entries) == len(rows):
            return entries
        block = [list(column) for column in zip(*rows, strict=True)]


if __name__ == "__main__":
    serve(diagonal)
