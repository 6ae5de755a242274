"""A certificate, and the claim that it turns out to prove."""

from __future__ import annotations

import hashlib
import os
import threading
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from tempfile import SpooledTemporaryFile
from typing import Any

from kneser.check import checking, reports
from kneser.check.core import claims
from kneser.check.core.reading import MAX_INFLATION, MAX_ITEM
from kneser.check.core.values import Refusal
from kneser.check.sharing import check_shared
from kneser.common import markup
from kneser.common.arguments import file_name, integer
from kneser.common.atomic import atomic_write
from kneser.common.errors import InvalidCertificate, InvalidInput
from kneser.lpcore.searches import SPOOL_SIZE
from kneser.proofs import encoding
from kneser.questions.catalogue import BY_NAME

#: zlib's fastest level. Higher ones take longer than the search, to save a fifth of the file.
GZIP_LEVEL = 1
GZIP_WINDOW = 16 + zlib.MAX_WBITS


class _Statement:
    """A question about a subject, with an answer."""

    __slots__ = ("_answer", "_label", "_options", "_question", "_subject")

    def __init__(
        self,
        question: str,
        options: Mapping[str, Any],
        subject: Any,
        answer: Any,
        label: str | None,
    ) -> None:
        self._question, self._options, self._label = question, options, label
        self._subject, self._answer = subject, answer

    @property
    def question(self) -> str:
        """The question's name, such as ``"sphere"``."""
        return self._question

    @property
    def options(self) -> dict[str, Any]:
        """The keywords that are part of the question, such as ``coords``."""
        return dict(self._options)

    @property
    def subject(self) -> Any:
        """The triangulation, diagram or cone, numbered as it was given."""
        return self._subject

    @property
    def label(self) -> str | None:
        """The author's name for the subject, if there is one. It is not proved."""
        return self._label

    @property
    def answer(self) -> Any:
        """The answer, as the matching function gives it."""
        return self._answer.copy() if type(self._answer) is list else self._answer

    def _label_facts(self) -> list[tuple[str, str]]:
        return [] if self._label is None else [("label (not proved)", repr(self._label))]

    def _brief_answer(self) -> object:
        return f"{len(self._answer)} listed" if isinstance(self._answer, Sequence) else self._answer

    def _listed_answer(self) -> list[markup.Html]:
        """The first items of an answer that is a list, on demand."""
        answer = self._answer
        if hasattr(answer, "_repr_html_"):
            return [markup.details("the answer", markup.Html(answer._repr_html_()))]
        if not (isinstance(answer, Sequence) and answer):
            return []
        return [
            markup.details("the answer", markup.table(["", "item"], enumerate(answer), len(answer)))
        ]

    def __repr__(self) -> str:
        kind = type(self).__name__
        return f"<{kind}: {self._question} of {self._subject!r}: {self._brief_answer()}>"


class Certificate(_Statement):
    """An answer with its proof. `prove` makes one, and `verify` checks it."""

    __slots__ = ("_lock", "_steps")

    def __init__(
        self,
        question: str,
        options: Mapping[str, Any],
        subject: Any,
        answer: Any,
        steps: Sequence[Any],
        label: str | None = None,
    ) -> None:
        super().__init__(question, options, subject, answer, label)
        self._steps = steps
        self._lock = threading.Lock()  # reading a tree moves the position of its file

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate: as plain JSON if the name ends in ``.json``, else gzipped."""
        plain = file_name(path, "the file").lower().endswith(".json")
        with atomic_write(path) as file:
            file.writelines(self._text() if plain else _gzipped(self._text()))

    def _text(self) -> Iterator[bytes]:
        parts = encoding.document(
            self._question, self._options, self._subject, self._label, self._answer, self._steps
        )
        while True:
            with self._lock:
                part = next(parts, None)
            if part is None:
                return
            yield part

    def _digest(self) -> bytes:
        digest = hashlib.sha256()
        for part in self._text():
            digest.update(part)
        return digest.digest()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Certificate):
            return NotImplemented
        return self._digest() == other._digest()

    def __hash__(self) -> int:
        return hash(self._digest())

    def __reduce__(self) -> tuple[Any, ...]:
        with self._lock:
            steps = list(encoding.records(self._steps))
        asked = self._question, self._options, self._subject
        return Certificate, (*asked, self._answer, steps, self._label)

    def _repr_html_(self) -> str:
        facts = [("question", self._question), *self._options.items()]
        facts += [("subject", repr(self._subject)[1:-1]), *self._label_facts()]
        facts += [("answer", self._brief_answer())]
        return markup.card("Certificate", facts, *self._listed_answer())


class Claim(_Statement):
    """What `verify` found a certificate to prove. Its ``str`` says so in words."""

    __slots__ = ("_checked",)

    def __init__(self, checked: claims.Claim) -> None:
        record = BY_NAME[checked.question]
        options = {name: encoding.hashable(value) for name, value in checked.options.items()}
        subject = record.subject.decode(checked.kind, checked.subject)
        answer = record.answer.decode(checked.answer, subject, options)
        super().__init__(checked.question, options, subject, answer, checked.label)
        self._checked = checked

    @property
    def theorems(self) -> tuple[str, ...]:
        """The theorems that the proof trusts, each with its hypotheses and its source."""
        return self._checked.theorems

    def _key(self) -> tuple[object, ...]:
        answer = tuple(self._answer) if type(self._answer) is list else self._answer
        return (
            self._question,
            frozenset(self._options.items()),
            self._subject,
            answer,
            self.theorems,
        )

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Claim) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        return Claim, (self._checked,)

    def __str__(self) -> str:
        return str(reports.describe(self._checked)["text"])

    def _repr_html_(self) -> str:
        described = reports.describe(self._checked)
        facts = [("subject", described["subject"]), *self._label_facts()]
        facts += [("definition", definition) for definition in described["definitions"]]
        facts += [("uses", theorem) for theorem in self.theorems]
        return markup.card(f"Proved: {described['statement']}", facts, *self._listed_answer())


def verify(certificate_or_path: Certificate | str | os.PathLike[str], *, jobs: int = 1) -> Claim:
    """Check a certificate, or a file that holds one, and return the claim that it proves.

    The work is done by `kneser.check`, which shares no code with the rest of Kneser. Compare the
    claim's question and subject with what you meant to ask. ``jobs`` processes share the work, and
    the result does not depend on their number.

    Raises:
        InvalidCertificate: if the file cannot be read, is malformed or does not prove its claim.
    """
    certificate = certificate_or_path
    if not isinstance(certificate, Certificate | str | os.PathLike):
        raise InvalidInput(
            f"verify takes a Certificate or a path, not {type(certificate).__name__}"
        )
    check = partial(check_shared, jobs=integer(jobs, "jobs", least=1))
    try:
        if not isinstance(certificate, Certificate):
            return Claim(checking.check_path(certificate, check))
        with SpooledTemporaryFile(SPOOL_SIZE) as file:
            for part in certificate._text():
                file.write(part)
            return Claim(check(file))
    except Refusal as refusal:
        raise InvalidCertificate(str(refusal)) from None


def _gzipped(parts: Iterable[bytes]) -> Iterator[bytes]:
    """Gzip, without a date, and never so tightly that the checker would suspect a bomb."""
    packer = zlib.compressobj(GZIP_LEVEL, wbits=GZIP_WINDOW)
    allowance = MAX_ITEM
    for part in parts:
        if len(part) > allowance:  # end this gzip member, and store the part in one of its own
            packed = packer.flush() + zlib.compress(part, 0, GZIP_WINDOW)
            packer = zlib.compressobj(GZIP_LEVEL, wbits=GZIP_WINDOW)
        else:
            packed = packer.compress(part)
        allowance += MAX_INFLATION * len(packed) - len(part)
        yield packed
    yield packer.flush()
