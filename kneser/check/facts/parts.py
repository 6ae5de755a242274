"""Parts of a proof on which nothing else depends, so that one process can check each."""

from collections.abc import Callable
from typing import Any

from ..core.reading import Steps
from ..core.values import array, require


def check_part(steps: Steps, test: Callable[..., None], *arguments: Any) -> None:
    """Call a test that takes some steps, and has no effect but to refuse or to use theorems.

    If its records stand between ``["begin"]`` and ``["end"]``, the other processes skip them.
    """
    if (items := steps.take_if("begin")) is None:
        test(*arguments)
        return
    steps.require_version(2, "the record begin")
    array(items, "the record", 0)
    if not steps.is_mine():
        depth = 1
        while depth:
            depth += {"begin": 1, "end": -1}.get(steps.take()[0], 0)
        return
    # All of it falls to this process. Its work counts once for each process, so that if each of
    # them keeps within the file's limits, then so do they together.
    outside = steps.job, steps.jobs, steps.rate, steps.turns
    steps.job, steps.jobs, steps.rate = 0, 1, steps.rate * steps.jobs
    test(*arguments)
    require(steps.take() == ("end", []), "a part does not end where its proof does")
    steps.job, steps.jobs, steps.rate, steps.turns = outside
