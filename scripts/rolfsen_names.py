"""Write the table that gives each hyperbolic link of Rolfsen's its Hoste–Thistlethwaite name.

Two entries are paired when SnapPy's moves take both to one triangulation, with the same meridians.
Floating point only chooses the moves, so paired exteriors are homeomorphic. Needs ``snappy``.
"""

import snappy

from kneser.recognition.naming.lookup import ROLFSEN_NAMES


def main() -> None:
    lines = ["# Rolfsen's names and Hoste and Thistlethwaite's, from SnapPy's tables. Version 1."]
    for link in snappy.LinkExteriors:
        if link.volume() > 2 and (twin := snappy.HTLinkExteriors.identify(link, True)):
            lines.append(f"{link.name()}\t{twin.name()}")
    ROLFSEN_NAMES.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
