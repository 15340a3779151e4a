import dataclasses
import json
import zipfile
from datetime import date

import pytest
from django.core.management import call_command
from django.db import connection

from calculations.engine.rules import UNCHECKED
from calculations.history import files, rule_checks
from calculations.history.backup import restore_backup, write_backup
from calculations.history.saving import Refused
from calculations.history.verify import verify
from calculations.models import ImmutableError, RuleCheck
from calculations.reports.document import Imprint

PIECE = next(each for each in UNCHECKED.values() if each.id == "ised-6-sar-table")


@pytest.fixture
def compare(people):
    def record(piece=PIECE):
        return rule_checks.record(piece.id, piece.fingerprint, people["reviewer"], "Our copy")

    return record


def state():
    return rule_checks.standings()[PIECE.id].state


def test_a_comparison_holds_until_it_is_withdrawn(compare, people):
    assert (state(), rule_checks.compared()) == ("not-compared", frozenset())
    with pytest.raises(Refused, match="none can be withdrawn"):
        rule_checks.withdraw(PIECE.id, people["reviewer"])
    check = compare()
    assert (check.author_name, rule_checks.compared()) == ("reviewer", {PIECE.fingerprint})
    with pytest.raises(Refused, match="already"):
        compare()
    for change in (check.save, check.delete):
        with pytest.raises(ImmutableError):
            change()
    rule_checks.withdraw(PIECE.id, people["administrator"], "The wrong issue")
    assert (state(), rule_checks.compared()) == ("withdrawn", frozenset())
    compare()
    assert (state(), verify().checked, verify().damaged) == ("compared", 3, [])


def test_a_comparison_lapses_when_the_data_changes(compare, monkeypatch):
    compare()
    changed = PIECE._replace(table=PIECE.table._replace(rows=PIECE.table.rows[1:]))
    monkeypatch.setitem(UNCHECKED, PIECE.title, changed)
    assert (state(), rule_checks.compared(), verify().damaged) == ("lapsed", frozenset(), [])
    with pytest.raises(Refused, match="has changed"):
        compare()
    compare(changed)
    assert rule_checks.compared() == {changed.fingerprint}


def test_of_two_records_made_at_once_one_is_refused(compare, monkeypatch):
    before = rule_checks.standings()
    compare()
    monkeypatch.setattr(rule_checks, "standings", lambda: before)
    with pytest.raises(Refused, match="in the meantime"):
        compare()
    assert RuleCheck.objects.count() == 1


@pytest.mark.parametrize(
    ("statement", "words", "afterwards"),
    [
        ("UPDATE calculations_rulecheck SET kind = 'compared'", "altered", "damaged"),
        ("DELETE FROM calculations_rulecheck WHERE kind = 'compared'", "missing", "withdrawn"),
    ],
)
def test_damage_is_found_and_puts_nothing_in_force(compare, people, statement, words, afterwards):
    compare()
    rule_checks.withdraw(PIECE.id, people["reviewer"])
    with connection.cursor() as cursor:
        cursor.execute(statement)
    [fault] = verify().damaged
    assert words in fault
    assert (state(), rule_checks.compared()) == (afterwards, frozenset())


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("loss", ["nothing", "file", "hash"])
def test_comparisons_are_backed_up_and_their_loss_is_noticed(compare, tmp_path, loss):
    compare()
    write_backup(path := tmp_path / "backup.zip")
    call_command("flush", interactive=False)
    if loss == "nothing":
        restore_backup(path)
        assert (rule_checks.compared(), verify().damaged) == ({PIECE.fingerprint}, [])
        return
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["manifest.json"])
    del (members if loss == "file" else manifest["sha256"])["rule-checks.jsonl"]
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, content)
    with pytest.raises(Refused, match="damaged"):
        restore_backup(path)


def test_a_cached_draft_follows_the_comparisons(product, people, compare, monkeypatch):
    seen = []
    monkeypatch.setattr(files.workers, "render", lambda *a: seen.append(a[2].compared) or (b"", ""))
    for step in (list, list, compare, lambda: rule_checks.withdraw(PIECE.id, people["reviewer"])):
        step()
        files.report_file(product.latest, "pdf", {})
    assert seen == [frozenset(), {PIECE.fingerprint}]


def test_the_cache_key_does_not_depend_on_the_order_of_a_set():
    names = [str(number) for number in range(200)]
    one = Imprint(date.min, compared=frozenset(names))
    other = dataclasses.replace(one, compared=frozenset(reversed(names)))
    assert files.cache_key(one) == files.cache_key(other)
