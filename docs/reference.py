"""Rewrite ``docs/reference.md`` from the public docstrings: ``python docs/reference.py``."""

import ast
import inspect
import re
import textwrap
from pathlib import Path

import kneser

PAGE = Path(__file__).with_suffix(".md")

HEADER = """\
# Reference

Every public name, with its docstring. `help(kneser.NAME)` adds types and examples.
`python docs/reference.py` writes this page.

A triangulation argument is anything that `load` takes. `**options` are `seed`, `threads`, `timeout`
and `progress`, and in LP searches `solver`, `audit` and `workers`: see
[the options](solver.md#options). Members without brackets are properties. Call a class itself only
where its constructor is shown.
"""

#: A name goes in the section of the longest prefix of its module, less ``kneser.``.
SECTIONS = {
    "Input and output": ("triangulation.formats", "triangulation.links", "files"),
    "Triangulations": ("triangulation",),
    "Normal surfaces": ("surfaces",),
    "Recognition": ("recognition",),
    "Angle structures": ("angles",),
    "Certificates": ("proofs",),
    "Censuses and sweeps": ("triangulation.census", "batch"),
    "Pictures": ("views",),
    "The solver": ("lpcore",),
    "Examples": ("examples", "triangulation.constructions"),
    "Errors and progress": ("common",),
}

#: The classes whose constructors are public, and so must keep working. Users get any other value
#: from a function. The snapshot of ``tests/test_public_names.py`` follows this list too.
CONSTRUCTED = {
    "AbelianGroup",
    "AngleStructure",
    "FacePairing",
    "Move",
    "NormalSurface",
    "Perm",
    "Workers",
    "lpcore.Cone",
}


def public_names():
    """Each public function and class, by its name within ``kneser``."""
    names = {name: getattr(kneser, name) for name in kneser.__all__}
    names["lpcore.Cone"] = kneser.lpcore.Cone
    for name in kneser.examples.__all__:
        names[f"examples.{name}"] = getattr(kneser.examples, name)
    return {name: value for name, value in names.items() if callable(value)}


def section_of(value):
    module = value.__module__.removeprefix("kneser.")
    prefixes = {prefix: title for title, group in SECTIONS.items() for prefix in group}
    return prefixes[max((prefix for prefix in prefixes if module.startswith(prefix)), key=len)]


def parameters(value):
    """The parameters of a function or constructor, without types."""
    listed = inspect.signature(value).parameters.values()
    unbound = [p for i, p in enumerate(listed) if i or p.name not in ("self", "cls")]
    plain = [p.replace(annotation=p.empty) for p in unbound]
    return str(inspect.Signature(plain)).replace("'", '"')


def signature(function):
    """The parameters, and the return type as the source spells it."""
    (node,) = ast.parse(textwrap.dedent(inspect.getsource(function))).body
    result = ast.unparse(node.returns)
    return parameters(function) + ("" if result == "None" else f" -> {result}")


def prose(value):
    """The docstring as Markdown, without its examples. A heading's entries become a sublist."""
    lines = []
    for paragraph in (inspect.getdoc(value) or "").split("\n\n"):
        paragraph = re.sub(r":\w+:(?=`)", "", paragraph.partition(">>>")[0]).replace("``", "`")
        heading, *entries = re.split(r"\n {4}(?=\S)", paragraph)
        if not heading.endswith(":"):
            heading, entries = paragraph, []
        if not lines or lines[-1].startswith("  - "):
            lines.append("\n  " if lines else "")
        lines[-1] += f" {' '.join(heading.split())}".rstrip()
        lines += [f"  - {' '.join(entry.split())}" for entry in entries]
    return "\n".join(lines).strip()


def item(name, value):
    call = signature(value) if inspect.isfunction(value) else ""
    return f"- `{name}{call}`: {prose(value)}"


def class_lines(name, cls):
    """A heading, the docstring, and the members: inherited ones too, but not Python's own."""
    owners = [owner for owner in cls.__mro__ if owner.__module__.startswith("kneser.")]
    annotated = [field for owner in owners for field in inspect.get_annotations(owner)]
    members = dict.fromkeys([*annotated, *(member for owner in owners for member in vars(owner))])
    members = [member for member in members if not member.startswith("_")]
    fields = [m for m in members if m in annotated or not inspect.getdoc(getattr(cls, m))]
    yield f"\n### {name}\n\n{prose(cls)}\n"
    if fields:
        yield f"- {', '.join(f'`{field}`' for field in fields)}"
    if name in CONSTRUCTED:
        yield f"- `{name}{parameters(cls)}`"
    for member in members:
        if member not in fields:
            value = getattr(cls, member)
            yield item(member, getattr(value, "__func__", value))


def page():
    lines, names = [HEADER], public_names()
    for title in SECTIONS:
        chosen = {name: value for name, value in names.items() if section_of(value) == title}
        classes = {
            name: value
            for name, value in chosen.items()
            if inspect.isclass(value) and not issubclass(value, Exception)
        }
        if chosen:
            lines.append(f"\n## {title}\n")
        lines += [item(name, value) for name, value in chosen.items() if name not in classes]
        for name, cls in classes.items():
            lines += class_lines(name, cls)
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).rstrip() + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
