import os
import time

import pytest

from calculations.reports import workers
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
