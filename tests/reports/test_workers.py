import contextlib
import os
import signal
import time

import pytest

from calculations.reports import pool, workers
from calculations.reports.writers.pdf import RenderError


def test_a_crashed_render_leaves_the_server_working():
    with pytest.raises(RenderError, match="stopped unexpectedly"):
        workers.run(os._exit, 3)
    assert workers.run(os.getpid) != os.getpid()


def test_a_slow_render_is_stopped(settings):
    settings.RENDER_SECONDS = 1
    with pytest.raises(RenderError, match="longer than 1 s"):
        workers.run(time.sleep, 600)
    settings.RENDER_SECONDS = 60
    assert workers.run(abs, -1) == 1


def test_a_render_works_after_an_idle_worker_died():
    first = workers.run(os.getpid)
    os.kill(first, signal.SIGKILL)
    with contextlib.suppress(RenderError):  # if it comes before the pool has noticed
        workers.run(os.getpid)
    assert workers.run(os.getpid) != first


def test_equal_requests_share_a_render_and_long_ones_hold_up_no_other():
    with workers._shared(workers._long, time.sleep, (600,)) as first:
        with workers._shared(workers._long, time.sleep, (600,)) as second:
            assert first is second
        assert workers.run(abs, -1) == 1
        assert not first.done()
    assert first.cancelled()


def test_an_abandoned_render_is_given_up():
    with workers.until(lambda: True), pytest.raises(RenderError, match="Nobody waits"):
        workers._run_in(workers._long, time.sleep, 600)
    assert workers._run_in(workers._long, abs, -1) == 1


def test_whoever_waits_for_a_long_render_hears_how_far_it_is():
    heard = []
    with workers.telling(heard.append):
        workers._run_in(workers._long, pool.tell_progress, 0.25)
        with workers._shared(workers._long, time.sleep, (1.2,)):
            heard.clear()
            workers._run_in(workers._long, time.sleep, 1.1)
    assert (heard[0], heard[-1]) == (None, 0.25)
