"""Python values in a results file: how they read, and how they come back."""

import base64
import dataclasses
import enum
import io
import math
import pickle
import re
import sys
from typing import Any

from kneser.batch.outcomes import reduce_regina
from kneser.batch.results_file import Record
from kneser.common.errors import InvalidInput

#: Readers of JSON stumble over longer integers, and so does Python's own.
MAX_BITS = 10_000

#: What a stored answer may be made of, besides named tuples, data classes and enumerations.
VALUE_LAYERS = ("triangulation", "lpcore", "surfaces", "angles", "recognition")
VALUE_TYPES = {
    "builtins": {"bool", "complex", "float", "int", "list", "range", "str"},
    "collections": {"Counter", "OrderedDict", "deque"},
    "decimal": {"Decimal"},
    "fractions": {"Fraction"},
    "kneser.batch.outcomes": {"_decode_regina"},
}
#: The functions and class methods that the ``__reduce__`` methods of those layers name. Stored
#: answers refer to them, and to the classes, so none may be renamed or moved after a release.
REBUILDERS = {"_from_discs", "_restore", "_trusted", "_trusted_sparse"}


def is_plain(value: Any) -> bool:
    """Whether JSON gives this value back unchanged."""
    kind = type(value)
    if kind is list:
        return all(map(is_plain, value))
    if kind is dict:
        return all(type(key) is str and is_plain(entry) for key, entry in value.items())
    if kind is int:
        return bool(value.bit_length() <= MAX_BITS)
    return value is None or kind in (str, bool) or (kind is float and math.isfinite(value))


def readable(value: Any) -> Any:
    """JSON for people and other programs: signatures for triangulations, text for the unusual."""
    if is_plain(value):
        return value
    if isinstance(value, dict):
        return {str(key): readable(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [readable(entry) for entry in value]
    if hasattr(value, "is_taut") and not value.is_taut:  # only taut angles have a signature
        return readable(value.angles)
    if hasattr(value, "isosig"):
        return value.isosig()
    if hasattr(value, "tolist"):
        return readable(value.tolist())
    return hex(value) if type(value) is int else re.sub(" at 0x[0-9a-f]+", "", str(value))


def answer_fields(answer: Any) -> Record:
    """The fields that show an answer and let :func:`stored_answer` rebuild it."""
    if is_plain(answer):
        return {"answer": answer}
    buffer = io.BytesIO()
    try:
        _Writer(buffer, protocol=5).dump(answer)
        _Reader(io.BytesIO(buffer.getvalue())).load()
    except Exception as error:
        raise InvalidInput(
            f"the answer cannot be kept in a results file ({error}); return plain data, "
            "Kneser's values, or named tuples or data classes of them"
        ) from None
    return {"answer": readable(answer), "pickle": base64.b64encode(buffer.getvalue()).decode()}


def stored_answer(record: Record) -> Any:
    if "pickle" not in record:
        return record["answer"]
    try:
        return _Reader(io.BytesIO(base64.b64decode(record["pickle"]))).load()
    except Exception as error:
        raise InvalidInput(f"an answer in the results file cannot be read: {error}") from None


class _Writer(pickle.Pickler):
    def reducer_override(self, obj: Any) -> Any:
        if type(obj).__module__ == "numpy" and hasattr(obj, "tolist"):
            return type(obj.tolist()), (obj.tolist(),)
        return reduce_regina(obj) or NotImplemented


class _Reader(pickle.Unpickler):
    """Builds values only: a results file must not be able to call just any function."""

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == ("builtins", "getattr"):
            return _class_method
        if name in VALUE_TYPES.get(module, ()):
            return super().find_class(module, name)
        if "." in name:
            owner, _, member = name.rpartition(".")
            return _class_method(self.find_class(module, owner), member)
        if _is_value_module(module) or module in sys.modules:
            found = super().find_class(module, name)
            is_ours = _is_value_module(module) and (isinstance(found, type) or name in REBUILDERS)
            if getattr(found, "__module__", None) == module and (is_ours or _is_record_type(found)):
                return found
        raise pickle.UnpicklingError(f"{module}.{name} is not a kind of value that is stored")


def _is_value_module(module: str) -> bool:
    package, _, rest = module.partition(".")
    return package == "kneser" and rest.partition(".")[0] in VALUE_LAYERS


def _is_record_type(kind: Any) -> bool:
    return isinstance(kind, type) and (
        issubclass(kind, tuple | enum.Enum) or dataclasses.is_dataclass(kind)
    )


def _class_method(owner: Any, name: str) -> Any:
    if not (isinstance(owner, type) and _is_value_module(owner.__module__) and name in REBUILDERS):
        raise pickle.UnpicklingError(f"{name} is not a constructor of Kneser's")
    return getattr(owner, name)
