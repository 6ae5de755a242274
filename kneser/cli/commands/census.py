"""List every triangulation of a given size, as tricensus does.

Each connected valid triangulation comes once, up to isomorphism. Leaving out
both flags of a pair allows both. OUTPUT is a Regina file unless a flag says
otherwise; without it, signatures go to standard output.

example, the 532 closed orientable triangulations of four tetrahedra:
  kneser census --tetrahedra=4 --internal --orientable --finite --sigs out.txt
"""

from __future__ import annotations

import json
import sys
from argparse import SUPPRESS, Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain
from pathlib import Path
from typing import BinaryIO, TextIO

from kneser.batch.engine import Job, Result, run_batch
from kneser.batch.results_file import Record
from kneser.cli.batches import Output, job_options, plain_plan
from kneser.cli.options import Parser, add_workers, output_file, whole_number
from kneser.cli.terminal import ANSWERED
from kneser.common.errors import InvalidInput
from kneser.common.output import open_output
from kneser.common.run import Run
from kneser.triangulation.census import encodings
from kneser.triangulation.census.pairings import FacePairing, face_pairings
from kneser.triangulation.census.rules import PRUNINGS
from kneser.triangulation.census.search import Part, census_parts
from kneser.triangulation.formats.row import Row
from kneser.triangulation.triangulation import Triangulation

#: For each option, the flags that exclude each other: their names, value and help.
CHOICES: dict[str, list[tuple[str, str, object, str]]] = {
    "boundary": [
        ("-i", "--internal", False, "no boundary faces"),
        ("-b", "--boundary", True, "at least one boundary face"),
    ],
    "orientable": [
        ("-o", "--orientable", True, "orientable"),
        ("-n", "--nonorientable", False, "non-orientable"),
    ],
    "finite": [
        ("-f", "--finite", True, "no ideal vertex"),
        ("-d", "--ideal", False, "at least one ideal vertex"),
    ],
    "style": [
        ("-s", "--sigs", "signature", "write a signature on each line"),
        ("-S", "--canonical", "canonical", "the same, with an isomorphism to the pairing's labels"),
        ("-e", "--encodings", "encoding", "write Regina's tight encodings"),
        ("-c", "--subcontainers", "folders", "a Regina file with a container for each pairing"),
        ("-p", "--genpairs", "pairings", "only list the face pairings"),
    ],
}

#: The flags that prune, weakest first. The last one given in this order holds.
PRUNING_FLAGS = [
    ("-m", "--minimal", "may drop non-minimal triangulations"),
    ("-M", "--minprime", "also those that are not prime, or reduce along a disc"),
    ("-N", "--minprimep2", "also those with a two-sided projective plane"),
    ("-h", "--minhyp", "may drop all but minimal ideal triangulations of cusped hyperbolic ones"),
]

ENCODERS = {
    "canonical": encodings.signature_with_isomorphism,
    "encoding": encodings.tight_encoding,
}


def configure(parser: Parser) -> None:
    parser.short_flags = True
    parser.usage = "%(prog)s --tetrahedra=N [options] [OUTPUT]"
    parser.add_argument(
        "file", nargs="?", type=output_file, metavar="OUTPUT", help="the file to write"
    )
    parser.add_argument("--output", type=output_file, metavar="FILE", help="the same as OUTPUT")
    group = parser.add_argument_group("the triangulations")
    group.add_argument("-t", "--tetrahedra", type=whole_number(1), metavar="N", help="their size")
    formats = parser.add_argument_group("the output")
    for option, flags in CHOICES.items():
        choice = (formats if option == "style" else group).add_mutually_exclusive_group()
        for short, long, value, text in flags:
            choice.add_argument(
                short, long, dest=option, action="store_const", const=value, help=text
            )
    group.add_argument(
        "-B", "--bdryfaces", type=whole_number(0), metavar="K", help="exactly K boundary faces"
    )
    group.add_argument(
        "-P", "--usepairs", action="store_true", help="only the face pairings on standard input"
    )
    group.add_argument(
        "--allowinvalid", action="store_true", help="allow invalid vertices (never edges)"
    )
    pruning = parser.add_argument_group("pruning, which keeps every minimal triangulation")
    for (short, long, text), prune in zip(PRUNING_FLAGS, PRUNINGS, strict=True):
        pruning.add_argument(
            short, long, dest="prune", action="append_const", const=prune, help=text
        )
    pruning.add_argument(
        "--prune", action="append", choices=PRUNINGS, help="the same four, by name"
    )
    formats.add_argument("--json", action="store_true", help="a line of JSON for each")
    add_workers(parser.add_argument_group("long runs"), "--threads")
    parser.add_argument("-2", "--dim2", "-4", "--dim4", action="store_true", help=SUPPRESS)


def run(args: Namespace) -> int:
    _settle(args)
    path = args.output
    if args.style == "pairings":
        return _list_pairings(args, path)
    output = Output(path, resume=args.resume)
    plan = plain_plan(args, output, "parts", prints_meanwhile=True)
    encode = ENCODERS.get(args.style, Triangulation.isosig)
    job = Job(partial(_search, encode), job_options(args), _fields, pieces=True)
    parts = _parts(args)
    narrator = Narrator(sys.stdout if output.results else None)
    with closing(run_batch(job, parts, plan)) as runs:
        results = narrator.follow(chain.from_iterable(runs))
        if path is None:
            _write_stream(args, sys.stdout.buffer, results)
        elif output.results is None:
            _write_file(args, path, results)
        else:
            for _ in results:
                pass
            output.finish(job, partial(_write_file, args))
    narrator.conclude()
    return ANSWERED


def _settle(args: Namespace) -> None:
    """Check the flags against each other, and leave one value for each option."""
    if args.dim2:
        raise InvalidInput("Kneser lists only 3-dimensional triangulations")
    if args.file is not None and args.output is not None:
        raise InvalidInput("give OUTPUT or --output, not both")
    if args.tetrahedra is None and not args.usepairs:
        raise InvalidInput("give the size, as in --tetrahedra=4 (see kneser census --help)")
    if args.bdryfaces is not None:
        if args.boundary is not None and args.boundary != (args.bdryfaces > 0):
            raise InvalidInput("--bdryfaces contradicts --internal or --boundary")
        args.boundary = args.bdryfaces
    args.prune = max(args.prune, key=PRUNINGS.index) if args.prune else None
    if args.allowinvalid and args.prune:
        raise InvalidInput("--allowinvalid cannot go with pruning, which is about manifolds")
    if args.style == "pairings" and (args.usepairs or args.resume):
        raise InvalidInput("--genpairs cannot go with --usepairs or --resume")
    args.output = args.output or args.file
    del args.file
    if args.json and args.style == "folders":
        raise InvalidInput("--subcontainers is for Regina files, so cannot go with --json")
    if args.style is None and (args.output is None or args.json):
        args.style = "signature"


def _list_pairings(args: Namespace, path: Path | None) -> int:
    boundary = False if args.prune == "hyperbolic" else args.boundary
    pairings = face_pairings(args.tetrahedra, boundary=boundary)

    def write(file: BinaryIO) -> int:
        count = 0
        for pairing in pairings:
            fields = {"input": str(pairing), "label": "", "answer": pairing.text()}
            file.write(f"{json.dumps(fields) if args.json else pairing.text()}\n".encode())
            count += 1
        return count

    if path is None:
        count = write(sys.stdout.buffer)
    else:
        with open_output(path) as file:
            count = write(file)
    sys.stdout.flush()
    print(f"Total face pairings: {count}", file=sys.stderr)
    return ANSWERED


def _parts(args: Namespace) -> Iterator[Part]:
    run = Run()
    by_size: dict[int, list[FacePairing] | None] = {args.tetrahedra: None}
    if args.usepairs:
        given = list(_read_pairings(sys.stdin.buffer))
        sizes = [args.tetrahedra] if args.tetrahedra else sorted({p.size for p in given})
        by_size = {n: [p for p in given if args.tetrahedra or p.size == n] for n in sizes}
    searches = [
        census_parts(n, args.orientable, args.finite, args.boundary, args.prune, pairings, run)
        for n, pairings in by_size.items()
    ]
    wholes: Iterable[Part] = chain.from_iterable(searches)
    if args.usepairs:
        wholes = list(wholes)  # so that a wrong pairing is refused before any work
    if args.allowinvalid:
        wholes = (part._replace(rules=part.rules._replace(any_link=True)) for part in wholes)
    return (part for whole in wholes for part in whole.split(run))


def _read_pairings(stream: BinaryIO) -> Iterator[FacePairing]:
    from kneser.triangulation.formats.decoding import numbered_lines, text_pieces

    for number, line in numbered_lines(text_pieces(stream)):
        if text := line.partition("#")[0].strip():
            try:
                yield FacePairing.from_text(text)
            except InvalidInput as error:
                raise InvalidInput(f"standard input, line {number}: {error}") from None


def _search(encode: Callable[[Triangulation], str], part: Part) -> list[str]:
    return list(map(encode, part.triangulations(Run())))


def _fields(part: Part | Record) -> Record:
    if isinstance(part, dict):  # read back from the results file
        return part
    return {"input": str(part.pairing), "label": "".join(map(str, part.prefix))}


def _write_file(args: Namespace, path: Path, results: Iterable[Result]) -> None:
    with open_output(path) as file:
        _write_stream(args, file, results)


def _write_stream(args: Namespace, file: BinaryIO, results: Iterable[Result]) -> None:
    if args.style in (None, "folders"):
        from kneser.files.writing import write_stream

        write_stream(file, _packets(results, folders=args.style == "folders"), ".rga")
        return
    for result in results:
        lines = result.answer
        if args.json:
            fields = {"input": _fields(result.item)["input"], "label": ""}
            lines = (json.dumps(fields | {"answer": line}) for line in lines)
        file.write("".join(f"{line}\n" for line in lines).encode())
        file.flush()


def _packets(results: Iterable[Result], *, folders: bool) -> Iterator[Row]:
    count = 0
    for result in results:
        place = (f"Pairing {_fields(result.item)['input']}",) if folders else ()
        for signature in result.answer:
            count += 1
            t = Triangulation.from_isosig(signature)
            yield Row("", f"Item {count}", folders=place, content=t)


class Narrator:
    """Says what ``tricensus`` says. With no stream for that, it only gives the total, aside."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream
        self._total = 0

    def follow(self, results: Iterable[Result]) -> Iterator[Result]:
        graph = None
        self._say("Starting census generation...")
        for result in results:
            if result.item.graph != graph:
                graph = result.item.graph
                self._say(result.item.pairing)
            self._total += len(result.answer)
            yield result

    def conclude(self) -> None:
        self._say("Finished.")
        print(f"Total triangulations: {self._total}", file=self._stream or sys.stderr)

    def _say(self, line: object) -> None:
        if self._stream is not None:
            print(line, file=self._stream, flush=True)
