"""Print a family's instances, one a line: ``python -m bench.instances closed_hyperbolic 20 25``."""

import argparse
import inspect
import json

from bench import store
from bench.families import FAMILIES, PeersMissing, generated


def argument(text):
    try:
        return store.frozen(json.loads(text))
    except ValueError:
        return text


def catalogue():
    lines = (
        f"  {name} {' '.join(list(inspect.signature(family.generate).parameters)[1:]).upper()}"
        f"{'...' * family.each}\n      {family.generate.__doc__.splitlines()[0]}"
        for name, family in FAMILIES.items()
    )
    return "families:\n" + "\n".join(lines)


def main(words=None):
    parser = argparse.ArgumentParser(
        prog="python -m bench.instances",
        description="Print the instances of a family, one a line: signatures, or PD codes in JSON.",
        epilog=catalogue(),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    job = parser.add_mutually_exclusive_group(required=True)
    job.add_argument("family", nargs="?", choices=FAMILIES, metavar="family")
    job.add_argument("--regenerate", action="store_true", help="remake every stored instance")
    parser.add_argument("arguments", nargs="*", type=argument, help="numbers, names or JSON")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--store", action="store_true", help=f"add them to {store.PATH.name}")
    options = parser.parse_args(words)
    try:
        if options.regenerate:
            store.add({key: generated(*key) for key in store.stored()})
            return
        entries = FAMILIES[options.family].entries(options.arguments, options.seed)
    except (PeersMissing, TypeError) as error:
        parser.error(str(error))
    if options.store:
        store.add(dict(entries))
    for _, instances in entries:
        for instance in instances:
            print(instance if isinstance(instance, str) else json.dumps(instance))


if __name__ == "__main__":
    main()
