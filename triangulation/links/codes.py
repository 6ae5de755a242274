"""Reading the codes of knots and links, as text or as Python lists.

A PD code is read as crossings; every other code as the passes of each component.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import islice
from typing import Any

from kneser.common.arguments import integer
from kneser.common.errors import InvalidInput
from kneser.triangulation.links import braids
from kneser.triangulation.links.diagram import Crossing, Pass, Passes
from kneser.triangulation.links.embedding import Word, with_signs
from kneser.triangulation.syntax.limits import MAX_CROSSINGS, InputTooLarge
from kneser.triangulation.syntax.tokens import excerpt, small_integer, small_integers

_AS_TYPED = str.maketrans("{(})−–", "[[]]--")
_PD_HEADS = re.compile(r"\b(?:PD|X[pm]?)\s*(?=\[)|^PD\s*:", re.ASCII)
_LOOP = re.compile(r"Loop\s*\[\s*[0-9]+\s*\](?:\s*,)?")
_DT_PREFIX = re.compile(r"DT\s*(?::|(?=\[))\s*")
_FLIPS = re.compile(r"(.*\])\s*,\s*(\[[01,\s]*\])", re.DOTALL)
_SIGNED_PASS = re.compile(r"([OU])([0-9]+)([-+])")
_ORIENTED_PASS = re.compile(r"([-+])([<>])([0-9]+)")
_STRANDS_AND_WORD = re.compile(r"\[\s*([0-9]+)\s*,\s*(\[[^][]*\])\s*\]")

#: A crossing as the Knot Atlas prints it: ``X1425``, or with commas once a label has two digits.
ATLAS_CROSSING = re.compile(r"X_?\[?([0-9]+(?:,[0-9]+){3}|[0-9]{4})(?![0-9])\]?")


def read_pd(code: object) -> tuple[tuple[Crossing, ...], int]:
    """The crossings of a PD code, and how many circles it lists as ``Loop[...]``."""
    loops = 0
    if isinstance(code, str):
        text = _as_typed(code)
        if re.match("X[_0-9]", text):
            text = ATLAS_CROSSING.sub(
                lambda x: f"[{x[1] if ',' in x[1] else ','.join(x[1])}]", text
            )
        code, loops = _LOOP.subn("", _PD_HEADS.sub("", text))
    groups, nested = _groups(code, "a PD code", most=4 * MAX_CROSSINGS)
    if not nested:
        groups = [groups[0][i : i + 4] for i in range(0, len(groups[0]), 4)]
    for group in groups:
        if len(group) != 4:
            raise InvalidInput(f"a crossing of a PD code has 4 arcs, not {len(group)}")
    return tuple((a, b, c, d) for a, b, c, d in groups), loops


def read_dt(code: object) -> Passes:
    """The passes of a DT code, under the convention of the program whose notation it is in."""
    flips = None
    snappy = False
    if isinstance(code, str):
        text = _without_head(_as_typed(code), "DTCode")
        if prefix := _DT_PREFIX.match(text):
            text, snappy = text[prefix.end() :], True
        if match := re.fullmatch(r"\[?([a-zA-Z]+)(?:\.([01]+))?\]?", text):
            snappy = snappy or match[2] is not None
            numbers = [(ord(x) & 31) * (1 if x.islower() else -1) for x in match[1]]
            groups = _without_header(numbers) if snappy else [numbers]
            doubled = [[2 * number for number in group] for group in groups]
            return _dt_passes(doubled, snappy, list(map(int, match[2])) if match[2] else None)
        if (match := _FLIPS.fullmatch(text)) and match[1].startswith("[["):
            text, flips = match[1], _groups(match[2], "the flips of a DT code")[0][0]
        code = text
    groups, nested = _groups(code, "a DT code")
    return _dt_passes(groups, snappy or nested, flips)


def _without_header(numbers: list[int]) -> list[list[int]]:
    """Split SnapPy's alphabetical form: crossings, components, their lengths, and the entries."""
    count = numbers[1] if len(numbers) > 1 else 0
    lengths, entries = numbers[2 : 2 + count], iter(numbers[2 + count :])
    if min(lengths, default=0) < 1 or not numbers[0] == sum(lengths) == len(numbers) - 2 - count:
        raise InvalidInput(
            "the header of this DT code does not match its length; "
            "letters without a header are written without 'DT:'"
        )
    return [list(islice(entries, length)) for length in lengths]


def _dt_passes(groups: list[list[int]], odd_is_over: bool, flips: list[int] | None) -> Passes:
    entries = [entry for group in groups for entry in group]
    if sorted(map(abs, entries)) != list(range(2, 2 * len(entries) + 1, 2)):
        raise InvalidInput(
            "a DT code lists each even number up to twice its length once, with either sign, "
            f'as in "4 6 2"; this one has length {len(entries)}'
        )
    steps = [(0, False)] * (2 * len(entries))
    for c, entry in enumerate(entries):
        is_over = (entry > 0) == odd_is_over
        steps[2 * c], steps[abs(entry) - 1] = (c, is_over), (c, not is_over)
    remaining = iter(steps)
    word = [list(islice(remaining, 2 * len(group))) for group in groups]
    if flips is None:
        return with_signs(word)
    if len(flips) != len(entries):
        raise InvalidInput(f"the DT code has {len(entries)} crossings, but {len(flips)} flips")
    # A crossing is flipped if its second pass crosses its first from left to right.
    first_is_over = dict(reversed(steps))
    sign = [1 if first_is_over[c] != bool(flip) else -1 for c, flip in enumerate(flips)]
    return [[Pass(c, is_over, sign[c]) for c, is_over in component] for component in word]


def read_gauss(code: object) -> Passes:
    """The passes of a Gauss code: classical, signed (``O1+U2+``) or oriented (``+<1 ->2``)."""
    if isinstance(code, str):
        code = _without_head(_as_typed(code), "GaussCode")
        if _ORIENTED_PASS.match(code):
            code = _ORIENTED_PASS.sub(_as_signed, code)
        if code[:1] in ("O", "U"):
            return _signed_gauss("".join(code.replace(",", " ").split()))
    groups, _ = _groups(code, "a Gauss code", most=2 * MAX_CROSSINGS)
    return with_signs(_renumbered([[(abs(x), x > 0) for x in group] for group in groups]))


def _as_signed(step: re.Match[str]) -> str:
    """Respell an oriented pass: + is over, and with < the other strand runs from right to left."""
    is_over, is_leftward = step[1] == "+", step[2] == "<"
    return f"{'O' if is_over else 'U'}{step[3]}{'+' if is_over == is_leftward else '-'}"


def _signed_gauss(text: str) -> Passes:
    if rest := _SIGNED_PASS.sub("", text):
        raise InvalidInput(
            f"a signed Gauss code looks like O1+U2-... or +<1 ->2 ..., but has {excerpt(rest)}"
        )
    found = _SIGNED_PASS.findall(text)
    (word,) = _renumbered([[(small_integer(c, "a crossing"), x == "O") for x, c, _ in found]])
    signs = [1 if sign == "+" else -1 for _, _, sign in found]
    return [[Pass(c, is_over, sign) for (c, is_over), sign in zip(word, signs, strict=True)]]


def _renumbered(word: Word) -> Word:
    """Number the crossings from 0, having checked that each is passed over once and under once."""
    levels: dict[int, list[bool]] = {}
    for component in word:
        for c, is_over in component:
            levels.setdefault(c, []).append(is_over)
    for c, seen in levels.items():
        if sorted(seen) != [False, True]:
            raise InvalidInput(f"crossing {c} must be passed over once and under once")
    index = {c: i for i, c in enumerate(sorted(levels))}
    return [[(index[c], is_over) for c, is_over in component] for component in word]


def read_braid(code: object) -> Passes:
    """The passes of the closure of a braid: a word, the strands and a word, or two words."""
    strands = None
    if isinstance(code, str):
        code = _without_head(_as_typed(code), "BR")
        if match := _STRANDS_AND_WORD.fullmatch(code):
            strands, code = small_integer(match[1], "the number of strands"), match[2]
    elif isinstance(code, list | tuple) and [*map(_is_list, code[:3])] == [False, True]:
        strands, code = integer(code[0], "the number of strands"), code[1]
    words, nested = _groups(code, "a braid word")
    if any(0 in word for word in words) or (nested and not braids.are_alternatives(words)):
        raise InvalidInput("a braid word is one list of non-zero integers, such as 1 -2 1 -2")
    return braids.closure(words[0], strands)


def _without_head(text: str, head: str) -> str:
    """Turn Mathematica's ``Head[...]`` into a list."""
    return re.sub(rf"^{head}\s*(?=\[)", "", text)


def _is_list(x: object) -> bool:
    return isinstance(x, Iterable) and not isinstance(x, str)


def _as_typed(text: str) -> str:
    """Make all brackets square, and all minus signs hyphens."""
    if not text.strip():
        raise InvalidInput("the code is blank; a diagram with no crossings is written []")
    return text.strip().translate(_AS_TYPED)


def _groups(code: object, name: str, most: int = MAX_CROSSINGS) -> tuple[list[list[int]], bool]:
    """Read a list of lists of integers, or a flat list as the only one; say if it was nested."""
    items = _parse_lists(code, name, most) if isinstance(code, str) else _items(code, name, most)
    nested = any(map(_is_list, items))
    groups = [_items(item, f"each part of {name}", most) for item in items] if nested else [items]
    if sum(map(len, groups)) > most:
        raise InputTooLarge(f"{name} may have at most {most:,} entries")
    meaning = f"each entry of {name}"
    return [[x if type(x) is int else integer(x, meaning) for x in g] for g in groups], nested


def _items(code: object, name: str, most: int) -> list[Any]:
    if isinstance(code, str | bytes | Mapping | Set) or not isinstance(code, Iterable):
        raise InvalidInput(f"{name} must be a list, not {type(code).__name__}")
    items = list(islice(code, most + 1))
    if len(items) > most:
        raise InputTooLarge(f"{name} may have at most {most:,} entries")
    return items


def _parse_lists(text: str, name: str, most: int) -> Sequence[Any]:
    """Read ``1 2``, ``[1, 2]``, ``[1, 2], [3, 4]`` or ``[[1, 2], [3, 4]]``."""
    if len(text) > 16 * most:
        raise InputTooLarge(f"{name} may have at most {most:,} entries")
    parts = [part.strip() for part in re.split(r"([][])", text)]
    if len(parts) == 1:
        return _parse_flat(text, name)
    brackets, between = "".join(parts[1::2]), parts[::2]
    if brackets.startswith("[[") and brackets.endswith("]]") and not between[0] + between[-1]:
        brackets, between = brackets[1:-1], between[1:-1]
    elif brackets == "[]" and not between[0] + between[-1]:
        return _parse_flat(between[1], name)
    if brackets != "[]" * (len(brackets) // 2):
        raise InvalidInput(f"the brackets of {name} do not match")
    for gap in between[::2]:
        if gap not in ("", ",", ";"):
            raise InvalidInput(f"{name} has {excerpt(gap)} outside its brackets")
    return [_parse_flat(inside, name) for inside in between[1::2]]


def _parse_flat(text: str, name: str) -> list[int]:
    """Read integers with one kind of separator, so that a neighbouring cell is never taken in."""
    separator = next((mark for mark in ",;\t" if mark in text), None)
    tokens = [token.strip() for token in text.removesuffix(",").split(separator)]
    return small_integers(tokens, f"each entry of {name}")
