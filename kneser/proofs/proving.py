"""`prove`: answer a question as its own function would, and keep the proof."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from kneser.check.core.claims import MAX_LABEL
from kneser.common.arguments import one_of
from kneser.common.errors import InvalidInput
from kneser.common.run import Run, SolverName
from kneser.proofs.certificate import Certificate
from kneser.questions.catalogue import BY_NAME, PROVABLE

#: The keywords that some question takes. Any other goes to the search.
_OPTIONS = {option.name for record in BY_NAME.values() for option in record.options}


def prove(
    question: str,
    subject: object,
    coords: str | None = None,
    *,
    closed: bool | None = None,
    embedded: bool | None = None,
    shortcuts: bool | None = None,
    label: str | None = None,
    seed: int = 0,
    threads: int = 1,
    timeout: float | None = None,
    progress: bool | Callable[..., object] | None = None,
    solver: SolverName = "auto",
    audit: bool = False,
    **options: Any,
) -> Certificate:
    """Answer a question, yes or no, with a proof that `verify` can check.

    The questions, such as ``"sphere"``, ``"handlebody"`` and ``"vertex-surfaces"``, are listed in
    ``docs/certificates.md``. Each takes the keywords of the matching function, with its defaults.

    ``label`` is a name for the subject, which the checker prints but does not prove. By default it
    is the name, with its filling, by which the subject was given; ``""`` leaves it out.

    The same subject, keywords and seed give the same bytes, whatever the number of threads.

    >>> from kneser import verify
    >>> verify(prove("sphere", "fvPQcdecedekrsnrs")).answer
    False
    """
    record = BY_NAME[one_of(question, PROVABLE, "question")]
    assert record.prover is not None
    if not isinstance(label, str | None):
        raise InvalidInput(f"label must be a string, not {type(label).__name__}")
    given = {"coords": coords, "closed": closed, "embedded": embedded, "shortcuts": shortcuts}
    given |= {name: options.pop(name) for name in sorted(_OPTIONS & options.keys())}
    given = {name: value for name, value in given.items() if value is not None}
    keywords = {
        name: check(given.pop(name), name) if name in given else default
        for name, default, check, *_ in record.options
    }
    for name in given:
        raise InvalidInput(f"the question {question!r} does not take {name}")
    options.update(seed=seed, threads=threads, timeout=timeout, progress=progress)
    with Run(solver=solver, audit=audit, **options) as run:
        loaded = record.subject.load(subject)
        posed, moves = record.subject.simplify(loaded)
        answer, steps, *settled = record.prover(posed, run, **keywords)
    keywords.update(*settled)
    stated = {option.name: keywords[option.name] for option in record.options if option.stated}
    label = record.subject.label(subject) if label is None else label
    if len(label) > MAX_LABEL:
        label = label[: MAX_LABEL - 1] + "…"
    return Certificate(question, stated, loaded, answer, [*moves, *steps], label or None)
