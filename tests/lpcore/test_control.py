"""Stopping a search, watching it, and what it leaves behind in the process."""

import itertools
import signal
import subprocess
import sys
import textwrap

import pytest

from kneser import SearchTimeout
from kneser.common.run import SOLVERS
from tests.lpcore.test_search import medium_cone
from tests.support.oracle import ROOT

#: No solver could finish this cone.
ENDLESS = medium_cone(0, 60)


def python(source, **streams):
    command = [sys.executable, "-c", textwrap.dedent(source)]
    return subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, **streams)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("solver", SOLVERS)
def test_timeout_ends_an_endless_search(solver, threads):
    with pytest.raises(SearchTimeout):
        ENDLESS.rays(method="tree", solver=solver, threads=threads, timeout=0.2)
    small = medium_cone(0, 4)
    assert small.rays(solver=solver) == small.rays()


@pytest.mark.parametrize(("solver", "threads"), [("kernel", 1), ("kernel", 2), ("ppl", 2)])
def test_ctrl_c_ends_an_endless_search(solver, threads):
    with python(f"""
        from tests.lpcore.test_control import ENDLESS
        try:
            ENDLESS.rays(method="tree", solver={solver!r}, threads={threads},
                         progress=lambda **counts: print("running", flush=True))
        except KeyboardInterrupt:
            print("interrupted")
    """) as child:
        try:
            child.stdout.readline()
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=120)[0].endswith("interrupted\n")
        finally:
            child.kill()


def test_the_referee_does_not_outlive_a_killed_parent():
    source = """
        from tests.lpcore.test_search import medium_cone
        medium_cone(0, 400).find(solver="ppl", progress=lambda **counts: print(flush=True))
    """
    with python(source, stderr=subprocess.STDOUT) as child:
        for _ in range(12):
            child.stdout.readline()
        child.kill()
        assert not child.communicate(timeout=60)[0].strip()  # ends once the referee's pipe closes


def test_first_use_from_another_thread_leaves_the_process_as_it_was():
    with python("""
        import ctypes, signal, threading

        def snapshot():
            libc, handlers = ctypes.CDLL(None), []
            for number in (signal.SIGINT, signal.SIGHUP, signal.SIGALRM, signal.SIGSEGV,
                           signal.SIGABRT, signal.SIGFPE):
                action = (ctypes.c_size_t * 64)()
                libc.sigaction(number, None, action)
                handlers.append(action[0])
            return handlers, libc.fegetround(), float("0.3")

        def work():
            start = snapshot()
            from kneser.lpcore import Cone
            for solver in ("ppl", "highs", "kernel"):
                print(Cone([[2, -3]]).rays(solver=solver, audit=True))
            print(snapshot() == start)

        before = snapshot()
        thread = threading.Thread(target=work)
        thread.start()
        thread.join()
        print(snapshot() == before)
    """) as child:
        assert child.communicate()[0] == "[(3, 2)]\n" * 3 + "True\n" * 2


@pytest.mark.parametrize("threads", [1, 2])
def test_rays_stream_before_the_search_ends(threads):
    stream = ENDLESS.iter_rays(threads=threads)
    assert len(set(itertools.islice(stream, 1))) == 1
    stream.close()


def test_progress_reaches_either_kind_of_callback(capsys):
    cone, by_keyword, whole = medium_cone(0), [], []
    rays = cone.rays(method="tree", progress=lambda **counts: by_keyword.append(counts))
    cone.rays(method="tree", progress=whole.append)
    assert by_keyword[-1] == whole[-1]._asdict()
    assert whole[-1].found == len(rays) < whole[-1].nodes
    cone.rays(method="tree", progress=True)
    assert f"found={len(rays)}" in capsys.readouterr().err
