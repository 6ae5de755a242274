"""What proves each answer to each question.

A question has one file here, named after it with ``_`` for ``-``, which defines ``QUESTION``. Only
the file of the question that a certificate asks is imported.
"""

import importlib
import pkgutil
from typing import Any

from ..core.claims import Question
from ..core.values import choice

NAMES = tuple(module.name.replace("_", "-") for module in pkgutil.iter_modules(__path__))


def named(name: Any) -> Question:
    module = choice(name, "the question", NAMES).replace("-", "_")
    question: Question = importlib.import_module(f".{module}", __name__).QUESTION
    return question
