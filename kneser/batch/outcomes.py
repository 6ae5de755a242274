"""What becomes of one input, an answer or an error, and how that travels between processes."""

import builtins
import io
import pickle
from typing import Any, NamedTuple

from kneser.batch.peers import reduce_peer
from kneser.common import errors
from kneser.common.errors import InvalidInput, KneserError

#: ``(answer, None)`` or ``(None, error)``.
Outcome = tuple[Any, BaseException | None]

#: Errors of Kneser's that have no public name, with the classes by which users catch them.
PRIVATE_ERRORS: dict[str, tuple[type[Exception], ...]] = {
    "InputTooLarge": (InvalidInput, errors.LimitExceeded),
    "Unbounded": (errors.PreconditionError,),
    "WriteFailed": (InvalidInput, OSError),
}


class WorkerDied(KneserError):
    """The process working on an input died, and so did the one that tried it again."""


class Proved(NamedTuple):
    """An answer with the content of its certificate file, which the driver will save."""

    answer: Any
    certificate: bytes


class Failed(NamedTuple):
    """Stands in a list of inputs for one that could not be read or sent."""

    error: BaseException
    text: str = ""


def error_fields(error: BaseException) -> dict[str, str]:
    return {"type": type(error).__name__, "message": str(error)}


def rebuild_error(name: str, message: str) -> BaseException:
    """An error with this message, of Kneser's or Python's type of that name, or else a new one."""
    kind = WorkerDied if name == "WorkerDied" else vars(errors).get(name, vars(builtins).get(name))
    if not isinstance(kind, type) or not issubclass(kind, BaseException) or "Group" in name:
        kind = type(name, PRIVATE_ERRORS.get(name, (Exception,)), {})
    elif issubclass(kind, KeyError | UnicodeError):  # these would reword the message
        kind = type(name, (kind,), {"__init__": Exception.__init__, "__str__": Exception.__str__})
    error: BaseException = kind(message)
    return error


def pack(value: object) -> bytes:
    """Pickle a value, including lambdas, the classes of a notebook, and the peers' objects."""
    import cloudpickle

    class Packer(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, obj: Any) -> Any:
            return reduce_peer(obj) or super().reducer_override(obj)

    buffer = io.BytesIO()
    Packer(buffer).dump(value)
    return buffer.getvalue()


def pack_data(value: object) -> bytes:
    """As :func:`pack`, but quicker for what is usually plain data."""
    try:
        packed = pickle.dumps(value)
    except Exception:
        return pack(value)
    # Each process has its own __main__, and SnapPy's own pickles cannot be trusted.
    return pack(value) if b"__main__" in packed or b"pickle:" in packed else packed


def pack_error(error: BaseException) -> bytes:
    try:
        packed = pack_data((None, error))
        pickle.loads(packed)
    except Exception:  # it holds something unpicklable, or its constructor wants other arguments
        return pack((None, rebuild_error(type(error).__name__, str(error))))
    return packed


def pack_inputs(inputs: list[Any]) -> bytes:
    try:
        return pack_data(inputs)
    except Exception:
        return pack_data([_sendable(item) for item in inputs])


def unpack_outcome(packed: bytes) -> Outcome:
    try:
        return pickle.loads(packed)  # type: ignore[no-any-return]
    except Exception as error:
        return None, InvalidInput(f"the answer could not be brought back from its worker: {error}")


def _sendable(item: Any) -> Any:
    try:
        pack_data(item)
    except Exception as error:
        return Failed(InvalidInput(f"this input cannot be sent to a worker process: {error}"))
    return item
