"""Walking the pieces of a reduction that the checker has replayed."""

from collections.abc import Iterator

from kneser.check.core.trace import Stage


def stages_of(root: Stage) -> Iterator[Stage]:
    """A stage and those that came from it, in preorder."""
    waiting = [root]
    while waiting:
        yield (stage := waiting.pop())
        waiting += reversed(stage.parts)
