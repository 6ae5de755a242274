"""Whether a results file belongs to a job and its inputs, and the answers that it holds."""

import json
from collections.abc import Callable, Container, Iterator
from typing import Any

from kneser.batch import tagged
from kneser.batch.fingerprints import Fingerprint
from kneser.batch.format1 import digests, pickles
from kneser.batch.outcomes import Outcome, rebuild_error
from kneser.batch.results_file import Record, ResultsFile
from kneser.common.errors import InvalidInput


def records_of_job(file: ResultsFile, defaults: Container[str] = ()) -> Iterator[Record]:
    """The file's records, unless it was made with options other than those of ``file.job``.

    The options in ``defaults`` have their default values, so the file may be older than they are.
    """
    for record in file.records():
        theirs, ours = record.get("kneser", {}).get("job"), file.job
        for name in {**ours, **theirs} if theirs is not None else ():
            was, now = theirs.get(name), ours.get(name)
            if (name in theirs or name not in defaults) and not _agrees(was, now, file):
                raise file.refusal(
                    f"it was made with other options ({name} was {json.dumps(was)}, "
                    f"and is now {json.dumps(now)})"
                )
        yield record


def records_of_inputs(
    file: ResultsFile,
    inputs: Iterator[Any],
    describe: Callable[[Any], Record],
    defaults: Container[str],
) -> Iterator[tuple[Any, Record]]:
    """Take an input for each of the file's records, and refuse the file unless it is about that."""
    missing = object()
    for number, record in enumerate(records_of_job(file, defaults), 1):
        item = next(inputs, missing)
        if item is missing:
            raise file.refusal(f"it was made from other inputs (more than these {number - 1})")
        if not _is_about(record, describe(item), file):
            was = str(record.get("input"))[:80]
            raise file.refusal(f"it was made from other inputs (number {number} was {was})")
        if file.format == 1 and "digest" in record and digests.lost_its_filling(item):
            raise file.refusal(
                f"line {number} answers for another manifold, since the release that wrote it "
                "lost or changed the Dehn filling of that input",
                "delete that line and those after it",
            )
        yield item, record


def stored_outcome(record: Record) -> Outcome:
    if "error" not in record:
        return stored_answer(record), None
    error = rebuild_error(record["error"]["type"], record["error"]["message"])
    if "value" in record:
        vars(error)["partial"] = stored_answer(record)
    return None, error


def stored_answer(record: Record) -> Any:
    try:
        if "pickle" in record:
            return pickles.unpickled(record["pickle"])
        return tagged.decode(record["value"]) if "value" in record else record["answer"]
    except Exception as error:
        raise InvalidInput(f"an answer in the results file cannot be read: {error}") from None


def _is_about(record: Record, fields: Record, file: ResultsFile) -> bool:
    """Whether a record is about the input with these fields. A digest outranks the text."""
    if record.get("label") != fields.get("label") or ("digest" in record) != ("digest" in fields):
        return False
    same_text = bool(record.get("input") == fields["input"])
    if "digest" not in record:
        return same_text
    return _agrees(record["digest"], fields["digest"], file) or (
        same_text and file.format == 1 and digests.is_known_by_text(fields["digest"].value)
    )


def _agrees(stored: Any, ours: Any, file: ResultsFile) -> bool:
    """Whether an option or a digest that was just read stands for ours."""
    if file.format == 1 and isinstance(ours, Fingerprint):
        return digests.had_digest(ours.value, str(stored).rpartition(" ")[2])
    return bool(stored == ours or stored == json.loads(json.dumps(ours)))
