"""Named triangulations, and a way to put one question to Regina about many."""

from tests.support.oracle import ask

SPHERE, TWO_VERTEX_SPHERE = "cMcabbgqs", "eLAkaccddjgjqc"
POINCARE = "fvPQcdecedekrsnrs"
SPHERE_BUNDLE, TWISTED_BUNDLE = "cMcabbjaj", "cPcbbbajs"
RP3, LENS_3_1, LENS_8_3 = "cMcabbgqw", "cMcabbjak", "cMcabbjqs"
RP2_TIMES_CIRCLE = "dLQbcccajqs"
ONE_SIDED_HAKEN = "gLALQbccefffemkbemi"
THREE_TORUS = "gvLQQedfedffrwawrhh"
BALL, SOLID_TORUS, SOLID_KLEIN_BOTTLE = "baa", "bGaj", "cHabj"
FIGURE_EIGHT, TREFOIL, GIESEKING = "cPcbbbiht", "cPcbbbadu", "bkaaid"

INVALID = "bGah"
EMPTY = "a"


def regina_says(method, signatures):
    """The results of a method of Regina's triangulations."""

    def answers():
        import regina

        return [getattr(regina.Triangulation3(signature), method)() for signature in signatures]

    return ask(answers)


def disagreements(signatures, ours, theirs):
    """The signatures on which our function does not give the expected answer."""
    return [s for s, expected in zip(signatures, theirs, strict=True) if ours(s) != expected]
