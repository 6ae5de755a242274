"""Running HiGHS without disturbing the caller's own use of it.

A thread's first run starts a pool of workers, by default for half of the cores. The pool outlives
the model, and any later model that asks for another number of threads is refused.
"""

import highspy


def run_alone(model: highspy.Highs) -> None:
    """Solve on the calling thread, and leave no pool behind that was not there before."""
    model.setOptionValue("threads", 1)
    if model.run() != highspy.HighsStatus.kError:
        highspy.Highs.resetGlobalScheduler(True)
    else:  # The caller's pool is larger. Threads = 0 accepts it, and the simplex method is serial.
        model.setOptionValue("threads", 0)
        model.run()
