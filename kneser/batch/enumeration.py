"""One big list of vertex surfaces as a batch. Subtrees of the search share nothing."""

from contextlib import closing
from functools import partial
from typing import Any

from kneser.batch.engine import Job, Plan, run_batch
from kneser.batch.fingerprints import fingerprint
from kneser.batch.results_file import Record
from kneser.common.run import Run
from kneser.lpcore.cone import Cone
from kneser.lpcore.tree.search import Node, split_rays, stream_rays
from kneser.surfaces.listing.enumeration import Enumeration
from kneser.surfaces.listing.selection import Query
from kneser.surfaces.surface_list import SurfaceList

#: Subtrees. It does not depend on the number of workers, as that may change on resuming.
PARTS = 1024


def split_vertex_surfaces(query: Query, run: Run, plan: Plan) -> SurfaceList:
    """The vertex surfaces of a query. The driver only opens the tree, and converts at the end."""
    enumeration = Enumeration(query, "tree", run)
    cone = enumeration.base
    rays, nodes = split_rays(cone, run, PARTS)
    options = {"seed": run.seed, "solver": run.solver, "audit": run.audit}
    function = partial(_rays, cone, options | {"threads": run.threads})
    job = Job(function, options | {"cone": fingerprint(cone)}, _fields, pieces=True)
    with closing(run_batch(job, nodes, plan)) as runs:
        for results in runs:
            run.tick()
            rays += (tuple(ray) for result in results for ray in result.answer)
    vectors = query.select(enumeration._completed(cone, rays), run)
    return SurfaceList(query.t, query.coords, sorted(vectors))


def _rays(cone: Cone, options: dict[str, Any], node: Node) -> list[tuple[int, ...]]:
    return list(stream_rays(cone, Run(**options), node=node))


def _fields(node: Node) -> Record:
    zero, positive = node
    return {"input": {"zero": list(zero), "positive": list(positive)}}
