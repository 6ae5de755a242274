"""Spread searches without worker processes."""

import pickle

import pytest

from kneser.batch import crew, workers
from kneser.batch.outcomes import pack_data
from kneser.batch.supervisor import Report
from kneser.cli import batches
from kneser.common import tuning


@pytest.fixture
def walked(monkeypatch):
    """The nodes and tests that questions hand to their workers, which here are this process."""
    nodes = []

    class Here:
        def __init__(self, function, _):
            self.function = function

        def width(self):
            return 1

        def chunk_seconds(self):
            return 1

        def submit(self, chunk, position, deliver):
            orders = pickle.loads(chunk.inputs)
            nodes.extend(getattr(item[0], "node", item) for _, item in orders)
            deliver(Report([pack_data((self.function(order), None)) for order in orders], 0))

        def close(self):
            pass

    monkeypatch.setattr(crew, "open_pool", Here)
    monkeypatch.setattr(tuning, "WORK_BEFORE_WORKERS", 0)
    for module in workers, batches:
        monkeypatch.setattr(module, "available_cores", lambda: 2)
    return nodes
