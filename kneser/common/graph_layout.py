"""Places for the nodes of a connected graph, by stress majorisation (Gansner, Koren and North).

Distances on the page imitate distances in the graph. A small graph is laid out from many starts,
and the clearest result is kept.
"""

from __future__ import annotations

import random
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import NDArray

STEPS = 120

#: A graph gets this many starts, and fewer once they would hold over EFFORT pairs of nodes.
STARTS = 24
EFFORT = 20_000

#: How far a node should be from other nodes and edges, where an edge has length 1.
CLEARANCE = 0.3


def layout(neighbours: Sequence[Collection[int]], seed: int) -> list[complex]:
    """A point for each node, with the longest direction across the page and edges near 1 long."""
    import numpy as np

    n = len(neighbours)
    if n <= 2:
        return [complex(i) for i in range(n)]
    distance = np.array([_distances(neighbours, source) for source in range(n)], dtype=float)
    rng = random.Random(seed)
    count = max(1, min(STARTS, EFFORT // n**2))
    starts = np.array([[complex(rng.random(), rng.random()) for _ in range(n)]] * count)
    for start in starts[1:]:
        rng.shuffle(start)
    starts[0] = _classical_scaling(distance) + starts[0] / 10
    edges = np.array([(a, b) for a in range(n) for b in neighbours[a] if a < b])
    z = min(_majorise(starts, distance), key=lambda z: _clutter(z, edges))
    for _ in range(min(STEPS, 50 * EFFORT // n**2)):
        z = _stepped_aside(z, edges)
    z = z - z.mean()
    spread = (z**2).sum()
    is_round = abs(spread) < 0.05 * (np.abs(z) ** 2).sum()
    z = z * np.exp(-1j * (np.angle(1j * z[0]) if is_round else np.angle(spread) / 2))
    if np.abs(z.imag).max() < CLEARANCE:  # a chain, which the steps never quite straighten
        z = z.real + 0j
    return [complex(point) for point in (-z.conj() if z[0].real > z[-1].real else z)]


def _distances(neighbours: Sequence[Collection[int]], source: int) -> list[int]:
    distance, queue = {source: 0}, [source]
    for a in queue:
        for b in neighbours[a]:
            if b not in distance:
                distance[b] = distance[a] + 1
                queue.append(b)
    return [distance[b] for b in range(len(neighbours))]


def _classical_scaling(distance: NDArray[Any]) -> Any:
    import numpy as np

    squares = distance**2
    gram = (squares.mean(0) + squares.mean(1)[:, None] - squares - squares.mean()) / 2
    values, vectors = np.linalg.eigh(gram)
    return vectors[:, -2:] * np.sqrt(np.abs(values[-2:])) @ np.array([1j, 1])


def _majorise(z: NDArray[Any], distance: NDArray[Any]) -> NDArray[Any]:
    """Lower Σ (|z_a − z_b| / d_ab − 1)² for each row of ``z``."""
    import numpy as np

    reciprocal = np.divide(1, distance, out=np.zeros_like(distance), where=distance > 0)
    weights = reciprocal**2
    solve = np.linalg.inv(np.diag(weights.sum(1)) - weights + 1)  # the 1 pins the centre
    for _ in range(STEPS):
        gaps = z[:, :, None] - z[:, None, :]
        pull = (gaps * (reciprocal / (np.abs(gaps) + 1e-9))).sum(2)
        z = pull.real @ solve + 1j * (pull.imag @ solve)
    return z


def _seen_from_edges(z: NDArray[Any], edges: NDArray[Any]) -> tuple[Any, Any]:
    """For each edge and node: the way to the node from the edge's nearest point, and the side that
    the node is on. An edge's own ends count as far away, on neither side.
    """
    import numpy as np

    a, b = z[edges[:, 0], None], z[edges[:, 1], None]
    seen = (z - a) / (b - a + 1e-9)  # as if the edge ran from 0 to 1
    own = (np.arange(len(z)) == edges[:, :1]) | (np.arange(len(z)) == edges[:, 1:])
    return np.where(own, 1, (seen - seen.real.clip(0, 1)) * (b - a)), np.where(own, 0, seen.imag)


def _clutter(z: NDArray[Any], edges: NDArray[Any]) -> float:
    """The number of crossings, and more for a node that lies on an edge."""
    away, side = _seen_from_edges(z, edges)
    straddles = side[:, edges[:, 0]] * side[:, edges[:, 1]] < 0
    crowding = (1 - abs(away) / CLEARANCE).clip(0) ** 2
    return round(float((straddles & straddles.T).sum() / 2 + 4 * crowding.sum()), 2)


def _stepped_aside(z: NDArray[Any], edges: NDArray[Any]) -> Any:
    """Move each node a little from the edges that pass too near, and them from it."""
    import numpy as np

    away, _ = _seen_from_edges(z, edges)
    push = away / (abs(away) + 1e-9) * (CLEARANCE - abs(away)).clip(0) / 8
    moved = z + push.sum(0)
    np.subtract.at(moved, edges, push.sum(1)[:, None] / 2)
    return moved
