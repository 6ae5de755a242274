from typing import Any

from kneser.triangulation.census.rules import Rules

SYMMETRY_BYTES: int

class GluingSearch:
    finished: bool
    def __init__(
        self,
        partners: list[int],
        order: list[int],
        automorphisms: list[bytes],
        rules: Rules,
        prefix: bytes = b"",
        stop: int | None = None,
    ) -> None: ...
    def advance(self, steps: int) -> list[Any]: ...
