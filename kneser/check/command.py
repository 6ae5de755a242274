"""Checking files, and saying in words what they prove."""

import argparse
import hashlib
import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

from .core.signature import signature
from .core.triangulation import parse_table
from .core.values import Refusal, require
from .questions.rules import Claim, check

#: A larger subject is shown by a signature that decodes to it, but is not the least one,
#: which takes quadratic time to find.
MAX_CANONICAL = 200

PROPERTIES = {
    "zero-efficient": "the triangulation is {}0-efficient",
    "sphere": "the manifold is {}the 3-sphere",
    "ball": "the manifold is {}the 3-ball",
    "solid-torus": "the manifold is {}a solid torus",
    "unknot": "the manifold is {}the exterior of the unknot",
    "irreducible": "the manifold is {}irreducible",
    "haken": "the manifold is {}Haken",
}


def check_path(path: str | os.PathLike[str]) -> Claim:
    require("\0" not in os.fspath(path), "the file's name holds a null character")
    try:
        with open(path, "rb") as file:
            if file.seekable():
                return check(file)
            with tempfile.TemporaryFile() as copy:
                shutil.copyfileobj(file, copy)
                return check(copy)
    except OSError as error:
        raise Refusal(f"the file cannot be read: {error.strerror or error}") from None
    except MemoryError:
        raise Refusal("there is not enough memory to check it") from None


def statement(claim: Claim) -> str:
    question, answer = claim.question, claim.answer
    if claim.kind == "knot":
        return f"the knot is {'' if answer else 'not '}the unknot"
    if question in PROPERTIES:
        return PROPERTIES[question].format("" if answer else "not ")
    if question == "strict-angle-structure":
        return f"the triangulation has {'a' if answer else 'no'} strict angle structure"
    if question == "summands":
        names = ", ".join(signature(parse_table(table)) for table in answer)
        return f"the prime summands, up to orientation, are: {names or 'none'}"
    if question == "rays":
        return f"the cone's admissible extreme rays are exactly the {len(answer)} listed"
    things = "taut structures"
    if question == "vertex-surfaces":
        closed, embedded = claim.options["closed"], claim.options["embedded"]
        things = f"{'closed ' * closed}{claim.options['coords']} vertex surfaces"
        things += "" if embedded else ", embedded or not,"
    return f"the triangulation's {things} are exactly the {len(answer)} listed"


def subject_name(claim: Claim) -> str:
    if claim.kind == "triangulation":
        table = parse_table(claim.subject)
        return signature(table, canonical=len(table) <= MAX_CANONICAL)
    text = json.dumps(claim.subject, separators=(",", ":"), sort_keys=True)
    if claim.kind == "knot":
        return f"the knot with PD code {text}"
    digest = hashlib.sha256(text.encode()).hexdigest()
    return f"a cone with {claim.subject['columns']} columns, SHA-256 {digest}"


def report(claim: Claim) -> str:
    lines = [f"Proved: {statement(claim)}.", f"Subject: {subject_name(claim)}"]
    lines += [f"Uses: {theorem}." for theorem in claim.theorems] or ["Uses: only arithmetic."]
    return "\n".join(lines)


def main() -> int:
    """Exit with 0 only if every file proves its claim."""
    parser = argparse.ArgumentParser("check", description="Check Kneser's certificates.")
    parser.add_argument("files", nargs="+", metavar="FILE", help="or a folder of .cert files")
    status = 0
    for name in parser.parse_args().files:
        paths = sorted(map(str, Path(name).glob("*.cert"))) if os.path.isdir(name) else [name]
        for path in paths or [name]:
            try:
                require(paths, "the folder holds no .cert file")
                print(f"{path}\n{report(check_path(path))}")
            except Refusal as refusal:
                print(f"{path}\nRefused: {refusal}.", file=sys.stderr)
                status = 1
    return status
