import subprocess
import sys
from pathlib import Path

import pytest

from tests.cases import ROOT


@pytest.mark.pdf
def test_generated_requests_cause_no_server_error(lab, tmp_path):
    lab.run("load", ROOT / "examples" / "two-modules.json")
    lab.add_users(engineer="engineer")
    token = lab.run("token", "engineer").strip()
    with lab.serving() as url:
        command = [
            Path(sys.executable).with_name("schemathesis"),
            "run",
            f"{url}/api/v1/openapi.json",
        ]
        command += ["--header", f"Authorization: Bearer {token}", "--checks", "not_a_server_error"]
        command += [
            "--phases",
            "fuzzing",
            "--max-examples",
            "25",
            "--seed",
            "1",
            "--suppress-health-check",
            "all",
        ]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stdout
    assert "Tested: 13" in done.stdout
