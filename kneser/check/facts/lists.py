"""What a search tree shows: that a list of rays is complete, or that a form is never positive."""

from typing import Any

from ..core.algebra import Row
from ..core.cones import Cone, check_list, check_tree
from ..core.reading import Steps


def check_nowhere_positive(cone: Cone, form: Row, steps: Steps) -> None:
    """Check that the form is at most 0 at every admissible point."""
    lifted = Cone(cone.columns, cone.equations, cone.groups, [*cone.inequalities, form])
    check_tree(lifted, steps, start=[lifted.width - 1])


def complete_list(cone: Cone, rays: Any, steps: Steps, name: str) -> str:
    """Check that these are all the rays of a cone, which has this name. Return the argument."""
    check_list(cone, rays, steps)
    return (
        f"Each listed vector is an admissible extreme ray of {name}. A search tree divides that "
        "cone into parts, and shows that no part holds another."
    )
