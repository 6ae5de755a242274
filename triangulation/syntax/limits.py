"""The limits on input, each far above any real file. ``docs/input.md`` lists them."""

from kneser.common.errors import InvalidInput, LimitExceeded

#: Characters in one line of a list, or in the text of one XML element.
MAX_TEXT = 1 << 26

#: Characters in a file that holds one triangulation: SnapPea's format, or a gluing table.
MAX_DOCUMENT = 1 << 28

#: Characters in one XML tag or comment.
MAX_TAG = 1 << 20

#: XML elements inside one another.
MAX_DEPTH = 500

#: A compressed file may expand to this many bytes, or by this factor, whichever is more.
FREE_EXPANSION = 1 << 25
MAX_EXPANSION_FACTOR = 250

#: Cells in one row of a table.
MAX_COLUMNS = 10_000

#: Crossings, and components, of a diagram.
MAX_CROSSINGS = 1_000_000

#: Strands of a braid beyond those that its crossings could touch.
MAX_IDLE_STRANDS = 1000

#: Crossings of a DT or Gauss code without signs, whose embedding takes quadratic memory.
MAX_UNSIGNED_CROSSINGS = 20_000

#: Digits in an index or count, and in a coordinate of a surface or angle structure.
MAX_INDEX_DIGITS = 18
MAX_COORDINATE_DIGITS = 100_000

#: The absolute value of a Dehn filling coefficient that is read from text.
MAX_FILLING = 100_000

#: Characters in the name of a manifold, and tetrahedra in the triangulation that is built from it.
MAX_NAME = 100_000
MAX_NAMED_SIZE = 100_000


class InputTooLarge(InvalidInput, LimitExceeded):
    """Input passes one of these limits."""
