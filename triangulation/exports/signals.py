"""Importing SnapPy into this process, for a caller who has asked for one of its objects.

SnapPy brings PARI, which takes over signals when it is imported. Under ``nohup``, a hang-up then
ends the process with status 0. It also calls `signal.signal`, which fails off the main thread.
"""

import ctypes
import importlib
import signal
import sys
import threading
from types import ModuleType
from unittest import mock

#: The signals that are sent from outside. PARI must keep those of faults: it reports its own
#: errors through SIGABRT.
KEPT = (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGALRM)

#: More bytes than a ``struct sigaction`` has on any platform.
SIGACTION_BYTES = 512

_lock = threading.Lock()


def import_keeping_signals(package: str) -> ModuleType:
    """Import a package, from any thread, and leave the handling of `KEPT` as it was."""
    with _lock:
        if package in sys.modules:
            return importlib.import_module(package)
        importer, set_handler = threading.current_thread(), signal.signal

        def unless_importing(number: int, handler: signal.Handlers) -> object:
            if threading.current_thread() is importer:
                return signal.getsignal(number)
            return set_handler(number, handler)

        sigaction = ctypes.CDLL(None).sigaction
        saved = {number: ctypes.create_string_buffer(SIGACTION_BYTES) for number in KEPT}
        for number, action in saved.items():
            sigaction(number, None, action)
        try:
            with mock.patch("signal.signal", unless_importing):
                return importlib.import_module(package)
        finally:
            for number, action in saved.items():
                sigaction(number, action, None)
