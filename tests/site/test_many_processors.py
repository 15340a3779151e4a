"""The PDF worker's memory cap must hold however many processors the machine has."""

import subprocess
import sys

import pytest

from calculations.engine import InputError
from calculations.sheets.containers import pdf

COUNT_THREADS = "import os, numpy; print(len(os.listdir('/proc/self/task')))"


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
@pytest.mark.parametrize("task", ["read", "pictures", "marked"])
def test_numpy_starts_no_threads_in_the_pdf_worker(monkeypatch, task):
    environments = []

    def start(command, popen=subprocess.Popen, **options):
        environments.append(options["env"])
        return popen(command, **options)

    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "64")
    with monkeypatch.context() as patch:
        patch.setattr(subprocess, "Popen", start)
        with pytest.raises(InputError, match="not a readable PDF"):
            list(pdf.in_worker(task, b"%PDF-1.7"))
    [env] = environments
    assert subprocess.check_output([sys.executable, "-c", COUNT_THREADS], env=env) == b"1\n"
