"""A complete list of rays as the answer to a question."""

from typing import Any

from ..core.cones import Cone, check_list
from ..core.reading import Steps


def complete_list(cone: Cone, rays: Any, steps: Steps, name: str) -> str:
    """Check that these are all the rays of a cone, which has this name. Return the argument."""
    check_list(cone, rays, steps)
    return (
        f"Each listed vector is an admissible extreme ray of {name}. A search tree divides that "
        "cone into parts, and shows that no part holds another."
    )
