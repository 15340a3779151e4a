import io
import json

import pytest
from django.core.management import CommandError, call_command

from tests.cases import EU, FCC, ROOT, data, example_data, row
from tests.files import pdf_text
from tests.processes import Installation

GOOD, FAILING = (str(ROOT / "examples" / f"{name}.json") for name in ("two-modules", "vhf-radio"))
SHEET = "Mode,Frequency (MHz),Power (dBm),Gain (dBi),Density (mW/cm2)\nb,2412,32,3,0.629\ng,2412,32,3,0.315\n"


@pytest.fixture
def sheet(tmp_path):
    (tmp_path / "sheet.csv").write_text(SHEET)
    return str(tmp_path / "sheet.csv")


@pytest.fixture
def printed(capfd):
    def run(*words):
        call_command(*words, "--format", "json")
        return [json.loads(line) for line in capfd.readouterr().out.splitlines()]

    return run


def test_evaluate_needs_no_database_and_keeps_its_exit_codes(tmp_path, sheet):
    cli = Installation(tmp_path / "data", "postgres:///none?host=/nonexistent")
    lines = cli.run("evaluate", GOOD, FAILING, "--format", "json").splitlines()
    assert [json.loads(line)["verdict"] for line in lines] == ["pass", "fail"]
    assert "remedy: Keep a separation" in cli.run("evaluate", FAILING, "--strict", code=1)
    (tmp_path / "bad.json").write_text(json.dumps(data(row(power_dbm=float("nan"), gain_dbi=0))))
    assert "bad.json: radios[0].configurations[0].power_dbm" in cli.run(
        "evaluate", tmp_path / "bad.json", code=2
    )
    assert '"cause": "gain-omitted"' in cli.run("audit", sheet, "--format", "json", code=1)
    assert "database cannot be used" in cli.run("verify", code=1)
    assert not cli.folder.exists()


def test_options_fill_in_and_override(printed, sheet):
    [found] = printed(
        "evaluate", GOOD, "--rules", EU, "--distance-cm", "40", "--population", "occupational"
    )
    assert found["rules"][0]["rule"] == EU
    assert found["rules"][0]["configurations"][1]["density_w_m2"] == pytest.approx(
        0.629 / 4, rel=1e-3
    )
    verdicts = [
        printed("evaluate", sheet, "--rules", "fcc-1.1310", *more)[0]["verdict"]
        for more in ([], ["--one-radio"])
    ]
    assert verdicts == ["fail", "pass"]


@pytest.mark.pdf
def test_reports_go_to_files(tmp_path):
    call_command("evaluate", GOOD, "--output", tmp_path / "report.pdf")
    assert "0.069" in pdf_text((tmp_path / "report.pdf").read_bytes())
    call_command("evaluate", GOOD, FAILING, "--format", "xlsx", "--output", tmp_path)
    assert {path.name for path in tmp_path.glob("*.xlsx")} == {"two-modules.xlsx", "vhf-radio.xlsx"}
    with pytest.raises(CommandError, match="would be lost"):
        call_command(
            "evaluate", tmp_path / "vhf-radio.xlsx", "--format", "xlsx", "--output", tmp_path
        )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["evaluate", "missing.json"], "cannot be read"),
        (["evaluate", GOOD, "--rules", "mars"], "unknown rule set"),
        (["evaluate", GOOD, "--distance-cm", "nan"], "distance_cm"),
        (["evaluate", GOOD, GOOD, "--format", "pdf", "--output", "one.pdf"], "folder"),
        (["dump", "99"], "no product 99"),
        (["load", GOOD, "--product", "99"], "no product 99"),
        (["restore", "missing.zip"], "no file"),
        (["backup", "/nonexistent/backup.zip"], "cannot be written"),
    ],
    ids=range(8),
)
def test_bad_input_exits_with_2(words, message, db):
    with pytest.raises(CommandError, match=message) as raised:
        call_command(*words)
    assert raised.value.returncode == 2


def test_load_and_dump(db):
    def run(*words):
        output = io.StringIO()
        call_command(*words, stdout=output)
        return json.loads(output.getvalue())

    pk = run("load", GOOD)["id"]
    assert [run("load", FAILING, "--product", pk) for _ in range(2)] == [
        {"id": pk, "revision": 2}
    ] * 2
    assert run("dump", pk, "--revision", "1") == example_data() | {"population": "general"}
    assert run("dump", pk)["product"]["model"] == "TM-150"


@pytest.mark.parametrize(
    ("option", "code"),
    [
        (("--population", "general"), 2),
        (("--body-part", "limb"), 2),
        (("--distance-cm", "2"), 2),
        (("--distance-cm", "3", "--population", "occupational"), 0),
        (("--population", "general", "--rules", "eu-62311"), 0),
    ],
)
def test_an_override_that_a_measured_ratio_does_not_cover_is_refused(option, code, tmp_path):
    measured = row(power_dbm=23, gain_dbi=0, evaluated={FCC: 0.7}, evaluated_source="R")
    path = tmp_path / "case.json"
    path.write_text(json.dumps(data(measured, population="occupational", distance_cm=2.5)))
    said = Installation(tmp_path).run("evaluate", path, *option, code=code)
    assert ("configurations[0].evaluated: this measurement holds for" in said) == bool(code)


def test_a_question_about_a_file_names_its_option_and_radios_can_be_grouped(tmp_path, printed):
    (path := tmp_path / "s.csv").write_text(
        "Mode,Freq (MHz),Power (dBm)\n802.11b,2412,33\n802.11g,2412,33"
    )
    with pytest.raises(CommandError, match="--answer gain=") as raised:
        call_command("evaluate", path)
    assert raised.value.returncode == 2
    options = ("evaluate", str(path), "--rules", FCC, "--answer", "gain=2")
    [apart], [grouped] = printed(*options), printed(*options, "--group-radios")
    assert (apart["verdict"], grouped["verdict"]) == ("fail", "pass")  # 0.629 each
    assert any(
        w["code"] == "import-note" and "Answer: 2" in w["message"] for w in grouped["warnings"]
    )


def test_an_audit_that_checks_nothing_says_so_and_a_folder_goes_on(tmp_path, sheet, capfd):
    (tmp_path / "inputs.csv").write_text("Freq (MHz),EIRP (dBm)\n900,50")
    with pytest.raises(CommandError, match="Nothing was checked") as raised:
        call_command("audit", tmp_path / "inputs.csv")
    assert raised.value.returncode == 2
    with pytest.raises(SystemExit, match="2"):
        call_command("audit", tmp_path)
    _, first, second = capfd.readouterr().out.splitlines()
    assert "Nothing was checked" in first
    assert second.split()[1:] == ["2", "1", "0", "0", "no"]


@pytest.mark.parametrize(("gain_dbi", "code"), [(23, 2), (0, 0)])
def test_a_measurement_on_the_body_does_not_carry_a_pass_at_20_cm(gain_dbi, code, tmp_path):
    """1 W into 23 dBi is 39.7 mW/cm² there, and into 0 dBi 0.2."""
    measured = row(
        5800, power_dbm=30, gain_dbi=gain_dbi, evaluated={FCC: 0.7}, evaluated_source="R"
    )
    (path := tmp_path / "case.json").write_text(json.dumps(data(measured, distance_cm=1)))
    said = Installation(tmp_path).run("evaluate", path, "--distance-cm", "20", code=code)
    assert ("closer than 20 cm" in said) == bool(code)
