"""The public names and signatures equal the snapshot.

Released entries may gain optional parameters, and must never go. After a deliberate addition,
rewrite the snapshot with ``python -m tests.test_public_names``.
"""

import inspect
import typing
from pathlib import Path

import kneser
from docs.reference import CONSTRUCTED
from kneser.common import run

SNAPSHOT = Path(__file__).with_name("public_names.txt")


def parameters(function):
    """The signature without annotations, and with ``**options`` spelt out."""
    signature, plain = inspect.signature(function), []
    for p in signature.parameters.values():
        options = str(p.annotation).rstrip("]").rpartition("[")[2].rpartition(".")[2]
        if p.kind is p.VAR_KEYWORD and options.endswith("Options"):
            declared = {**vars(run), **vars(inspect.getmodule(function))}[options]
            plain += [inspect.Parameter(name, p.KEYWORD_ONLY) for name in declared.__annotations__]
        else:
            plain.append(p.replace(annotation=p.empty))
    return str(inspect.Signature(plain))


def describe(name, value):
    if inspect.ismodule(value):
        for member in value.__all__:
            yield from describe(f"{name}.{member}", getattr(value, member))
    elif inspect.isclass(value):
        ours = [base for base in value.__mro__ if base.__module__.startswith("kneser")]
        bases = [base.__name__ for base in value.__bases__] if issubclass(value, Exception) else []
        yield f"class {name}({', '.join(bases)})"
        members = {
            m for base in ours for m in (*vars(base), *vars(base).get("__annotations__", ()))
        }
        for member in sorted(members):
            found = getattr(value, member, None)
            constructor = member == "__init__" and name in CONSTRUCTED
            if constructor or not member.startswith("_"):
                yield from describe(f"{name}.{member}", found)
    elif callable(value) and not typing.get_origin(value):
        yield f"{name}{parameters(value)}"
    else:
        yield name


def surface():
    return [line for name in kneser.__all__ for line in describe(name, getattr(kneser, name))]


def test_the_public_surface_equals_the_snapshot():
    assert surface() == SNAPSHOT.read_text("utf-8").splitlines()


if __name__ == "__main__":
    SNAPSHOT.write_text("\n".join(surface()) + "\n", "utf-8")
