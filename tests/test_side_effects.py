"""Kneser leaves the process as it found it, and works from any thread."""

import subprocess
import sys
import textwrap

import pytest

from tests.support.oracle import needs

PRELUDE = """
import ctypes, os, signal, sys
from concurrent.futures import ThreadPoolExecutor
import kneser as kn

def handlers(numbers):
    found = []
    for number in sorted(numbers):
        action = (ctypes.c_size_t * 64)()
        ctypes.CDLL(None).sigaction(number, None, action)
        found.append((action[0], signal.getsignal(number)))
    return found

def in_thread(function):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function).result()
"""


def output_of(program):
    command = [sys.executable, "-c", PRELUDE + textwrap.dedent(program)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.splitlines()


@needs("snappy")
def test_fillings_and_census_names_work_in_a_thread_without_importing_snappy():
    assert output_of("""
        before = handlers(signal.valid_signals())
        print(in_thread(lambda: kn.load("m004(5,1)").homology()))
        print(in_thread(lambda: kn.identify(kn.examples.weeks())))
        print(kn.load("m004(7,2)").homology())
        print(handlers(signal.valid_signals()) == before, {"snappy", "cypari"} & set(sys.modules))
    """) == ["Z_5", "m003(-3,1)", "Z_7", "True set()"]


@needs("snappy")
@pytest.mark.parametrize("call", ["in_thread(export)", "export()"])
def test_an_export_to_snappy_keeps_hang_ups_ignored_and_pari_working(call):
    assert output_of(f"""
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # as under nohup
        sent = signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGALRM, signal.SIGTERM
        before, set_handler = handlers(sent), signal.signal
        export = kn.examples.figure_eight().to_snappy
        print(round(float({call}.volume()), 4))
        print(handlers(sent) == before, signal.signal is set_handler)
        os.kill(os.getpid(), signal.SIGHUP)
        import cypari
        try:
            cypari.pari("1/0")
        except cypari.PariError:
            print("raised")
    """) == ["2.0299", "True True", "raised"]


def test_the_callers_highs_models_solve_before_and_after_ours():
    assert output_of("""
        import highspy

        def own(threads):
            model = highspy.Highs()
            model.setOptionValue("output_flag", False)
            model.setOptionValue("threads", threads)
            model.addConstr(model.addVariable(0, 4) + model.addVariable(0, 4) >= 1)
            return model.run() == highspy.HighsStatus.kOk

        def ours():
            return len(kn.vertex_surfaces("cPcbbbiht", coords="quad", solver="highs"))

        print(ours(), own(4), ours(), own(4))
    """) == ["4 True 4 True"]
