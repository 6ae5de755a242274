"""Answer yes or no: is it a sphere, an unknot, Haken, and so on.

questions:
{questions}

example:
  kneser is sphere eLAkaccddjgjqc --certificate sphere.cert
"""

import textwrap
from argparse import SUPPRESS, Namespace

from kneser.cli import records
from kneser.cli.options import Parser, add_certificates, add_inputs, add_search, wants_certificates
from kneser.common.errors import InvalidInput
from kneser.questions.catalogue import BY_COMMAND
from kneser.questions.record import SHORTCUTS

QUESTIONS = {words[3:]: BY_COMMAND[words] for words in sorted(BY_COMMAND) if words[:3] == "is "}

#: The options that only some questions take. The others' results files must not mention them.
OPTIONS = {
    option.name: option._replace(default=SUPPRESS)
    for record in QUESTIONS.values()
    for option in record.options
    if option.help
}


def configure(parser: Parser) -> None:
    lines = (
        textwrap.fill(record.help, 79, initial_indent=f"  {word:<16}", subsequent_indent=" " * 18)
        for word, record in QUESTIONS.items()
    )
    parser.description = str(parser.description).format(questions="\n".join(lines))
    parser.add_argument("question", choices=QUESTIONS, metavar="QUESTION", help="one of the above")
    records.add_options(parser, OPTIONS.values())
    add_inputs(parser, "QUESTION")
    add_certificates(parser)
    add_search(parser, shortcuts=True)


def run(args: Namespace) -> int:
    record = QUESTIONS[args.question]
    defaults = {option.name: option.default for option in record.options if option.help}
    for name in (OPTIONS.keys() - defaults.keys()) & vars(args).keys():
        raise InvalidInput(f"kneser is {args.question} does not take --{name}")
    if wants_certificates(args) and not record.prover:
        raise InvalidInput(f"kneser is {args.question} has no certificates")
    if SHORTCUTS not in record.options:
        del args.shortcuts
    return records.run(record, Namespace(**defaults | vars(args)))
