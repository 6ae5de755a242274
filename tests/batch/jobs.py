"""Functions for sweeps to call, and helpers that watch processes. Workers import this module."""

import os
import signal
import time
from pathlib import Path


def square(number):
    return number * number


def misbehave(order):
    """Do what the input says: ``(what, folder)``. Each call leaves a mark in the folder."""
    what, folder = order
    marks = Path(folder, what)
    with marks.open("a") as file:
        file.write(f"{os.getpid()}\n")
    if what == "die" or (what == "die-once" and calls(folder, what) == 1):
        os.kill(os.getpid(), signal.SIGKILL)
    if what == "exit":
        raise SystemExit(3)
    if what == "hang":
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals() - {signal.SIGIO})
        sum(range(10**13))  # compiled code, which holds the GIL
    if what == "sleep":
        time.sleep(600)
    return what


def gated_square(order):
    """Square ``number``, but from 30 on only once the folder has a file called ``open``."""
    number, folder = order
    while number >= 30 and not Path(folder, "open").exists():
        with Path(folder, "waiting").open("a") as file:
            file.write(f"{os.getpid()} {os.getppid()}\n")
        time.sleep(0.05)
    with Path(folder, "done").open("a") as file:
        file.write(f"{number}\n")
    return number * number


def lines(path):
    return Path(path).read_text().split("\n")[:-1] if Path(path).exists() else []


def calls(folder, what):
    return len(lines(Path(folder, what)))


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def is_gone(pid):
    """Whether a process has ended, even if nobody has collected it yet."""
    try:
        os.kill(pid, 0)
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].startswith("Z")
    except ProcessLookupError:
        return True
    except FileNotFoundError:
        return False
