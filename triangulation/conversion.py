"""The one call that goes up the layers.

`Triangulation.connected_sum`, `isomorphisms` and `is_isomorphic` take anything that `load` takes,
but the readers behind `load` make triangulations, and so lie above that class. The class therefore
calls whatever stands here, and the package's ``__init__`` puts `load` here.
"""

from collections.abc import Callable
from typing import Any

load: Callable[[object], Any]
