"""Several real processes on one database."""

import json
import signal
import subprocess

import pytest

from tests.cases import ROOT
from tests.processes import installation

EXAMPLE = ROOT / "examples" / "two-modules.json"
PRELUDE = """
import os, signal
from calculations.history.saving import save_product
from calculations.models import Product, Revision
from tests.cases import with_gain
"""


def test_concurrent_writers_lose_nothing_and_a_backup_meanwhile_is_whole(lab, tmp_path):
    lab.run("load", EXAMPLE)
    script = (
        PRELUDE
        + "for n in range(25): save_product(with_gain({} + n / 100), None, product=Product.objects.get())"
    )
    writers = [
        lab.start("shell", "-c", script.format(gain), stdout=subprocess.DEVNULL)
        for gain in range(4)
    ]
    lab.run("backup", tmp_path / "backup.zip")
    assert [writer.wait() for writer in writers] == [0] * 4
    listing = (
        PRELUDE
        + "print([[r.number, r.case.radios[1].configurations[0].gain_dbi] for r in Revision.objects.order_by('number')])"
    )
    numbers, gains = zip(*json.loads(lab.python(listing)), strict=True)
    assert numbers == tuple(range(1, 102))
    assert len(set(gains)) == 101
    assert "All 101 records" in lab.run("verify")

    with installation(tmp_path / "elsewhere", postgres=False) as other:
        other.run("restore", tmp_path / "backup.zip")
        assert "match their hashes" in other.run("verify")
        assert other.run("dump", 1, "--revision", 1) == lab.run("dump", 1, "--revision", 1)
        assert "not empty" in other.run("restore", tmp_path / "backup.zip", code=2)


def test_a_process_killed_in_mid_save_leaves_none_of_it(lab):
    first_starts = [lab.start("load", EXAMPLE, stdout=subprocess.DEVNULL) for _ in range(2)]
    assert [each.wait() for each in first_starts] == [0, 0]
    script = """
def save_and_die(self, save=Revision.save):
    save(self)
    os.kill(os.getpid(), signal.SIGKILL)
Revision.save = save_and_die
save_product(with_gain(30), None, product=Product.objects.get(pk=1))
"""
    lab.python(PRELUDE + script, code=-signal.SIGKILL)
    assert "All 2 records" in lab.run("verify")
    assert json.loads(lab.run("load", ROOT / "examples" / "gateway.json", "--product", 1)) == {
        "id": 1,
        "revision": 2,
    }


ISSUING = """
import sys, time
from calculations.history import review
from calculations.history.saving import Refused
from calculations.models import IssuedReport, User
user = User.objects.get()
review.workers.render = lambda *args: (b"%PDF", "")
def approved(gain, product=None):
    revision = save_product(with_gain(gain), user, product=product).revision
    for step in (review.submit, review.approve):
        step(revision.product, revision.number, user)
    return revision.product
"""
RACE = """
def render(*args):  # both have found the number free before either goes on
    print("rendering", flush=True)
    sys.stdin.readline()
    return b"%PDF", ""
def slow_save(self, save=IssuedReport.save):  # without a lock, both would check meanwhile
    time.sleep(1)
    save(self)
review.workers.render, IssuedReport.save = render, slow_save
product = Product.objects.get(pk={})
try:
    review.issue(product, product.revision_number, user, {!r}, "Why")
    print("issued")
except Refused as error:
    print(str(error).partition("belongs to ")[2])
"""


@pytest.mark.parametrize("spelling", ["R-1", "r-1"])
def test_two_products_issued_at_once_cannot_share_a_number(lab, spelling):
    lab.add_users(only="reviewer")
    setting_up = "a = approved(1); review.issue(a, 1, user, 'OLD'); approved(2, a); approved(3)"
    lab.python(PRELUDE + ISSUING + setting_up)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    issuers = [
        lab.start("shell", "-v", "0", "-c", PRELUDE + ISSUING + RACE.format(*each), **pipes)
        for each in ((1, "R-1"), (2, spelling))
    ]
    assert [each.stdout.readline() for each in issuers] == ["rendering\n"] * 2
    for each in issuers:
        print("\n" * 9, file=each.stdin, flush=True)  # a line for each file that is rendered
    outcomes = sorted(each.communicate(timeout=60)[0].splitlines()[-1] for each in issuers)
    assert outcomes == ["another product.", "issued"]
    assert "All 25 records" in lab.run("verify")  # 3 revisions, 8 steps, 2 issues, 6 files of each
