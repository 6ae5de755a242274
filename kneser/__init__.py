"""Kneser: fast computational 3-manifold topology, with certificates.

The public names are listed in ``__init__.pyi``. Each is imported on first use.
"""

import pkgutil

import lazy_loader

# Inside a checkout this folder shadows the installed one, which holds the compiled layers.
__path__ = pkgutil.extend_path(__path__, __name__)

from kneser.common.version import VERSION as __version__  # noqa: F401

_resolve, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    value = globals()[name] = _resolve(name)
    return value
