"""The command line, and the public Python interface."""

import json
import os
import subprocess
import sys

import pytest
from fixtures.parallel_ramp import parallel_ramp
from fixtures.projects import SMALL, changed, small
from pypdf import PdfReader

from copestone.core import api, cli
from copestone.core.design.sizing.section_sizing import lockable
from copestone.core.engine import outcomes
from copestone.core.model.edits import put
from copestone.core.storage import files
from copestone.core.storage.examples import example, example_path
from copestone.core.version import VERSION

PASSING = str(example_path("bridge-deck"))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "small.toml").write_text(SMALL, encoding="utf-8")
    (tmp_path / "short.toml").write_text(changed(SMALL, '"30 ft"', '"6 ft"'), encoding="utf-8")
    (tmp_path / "slip.toml").write_text(changed(SMALL, '"30 ft"', '"30 kip"'), encoding="utf-8")
    return tmp_path


@pytest.fixture
def run(capsys):
    def run(*arguments):
        return cli.run(list(arguments)), *capsys.readouterr()

    return run


def program(*arguments, **environment):
    """The real command, with no display, and with every import listed on standard error."""
    kept = {key: value for key, value in os.environ.items() if "DISPLAY" not in key and key != "QT_QPA_PLATFORM"}
    command = [sys.executable, "-X", "importtime", "-m", "copestone.app", *arguments]
    return subprocess.run(command, env=kept | environment, capture_output=True, timeout=300)


def test_the_status_tells_a_pass_from_a_failure(run):
    status, text, errors = run("check", PASSING)
    assert (status, errors) == (0, "")
    assert "checks pass" in text
    status, text, errors = run("check", "short.toml")
    assert (status, errors) == (1, "")
    assert next(line for line in text.splitlines() if line.startswith("    Overturning")).endswith("FAIL")


def test_the_json_gives_the_published_weight_in_either_system(run):
    us, si = (json.loads(run("check", str(example_path("test-wall")), "--json", "--units", u)[1]) for u in ("us", "SI"))
    assert us["sections"][0]["values"]["slab.weight"] == {"value": pytest.approx(56.1, rel=5e-3), "unit": "kip"}
    one, other = (found["sections"][0]["checks"]["slab.sliding"] for found in (us, si))
    assert (one["demand"], other["demand"]) == (
        {"value": 10, "unit": "kip"},
        {"value": pytest.approx(44.482216), "unit": "kN"},
    )
    assert one["ratio"] == other["ratio"] == pytest.approx(10 / one["capacity"]["value"])


def test_what_cannot_be_computed_has_a_reason_and_does_not_pass(run, folder):
    (folder / "bare.toml").write_text('format = 1\n[[sections]]\nname = "Bare"')
    status, text, _ = run("check", "bare.toml", "--json")
    (check,) = json.loads(text)["sections"][0]["checks"].values()
    assert (status, check["status"], check["ratio"]) == (1, "incomplete", None)
    assert check["reason"]


def test_a_project_with_nothing_in_it_does_not_pass(run, folder):
    (folder / "empty.toml").write_text("format = 1")
    assert run("check", "empty.toml")[:2] == (1, "The project has no sections.\n")
    assert run("report", "empty.toml", "-o", "out.pdf")[0] == 2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("check slip.toml --json", "slip.toml › sections “Test wall” › moment_slab › length: “kip” is the wrong kind"),
        ("check absent.toml", "absent.toml: there is no such file"),
        ("report slip.toml -o out.pdf", "wrong kind of unit"),
        ("report small.toml -o small.toml", "must end in .pdf"),
        ("report small.toml -o absent/out.pdf", "its folder does not exist"),
        ("convert small.toml out.txt", "must end in .copestone or .toml"),
        ("export small.toml -o out.pdf", "must end in .csv or .xlsx or .dxf"),
        ("optimize small.toml --section Pier", "no section named “Pier”"),
        ("size small.toml -o out.pdf", "must end in .copestone or .toml"),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(run, folder, arguments, words):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    status, text, errors = run(*arguments.split())
    assert (status, text, errors.count("\n")) == (2, "", 1)
    assert words in errors
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_fault_in_the_program_is_not_taken_for_a_failing_check(run, monkeypatch):
    monkeypatch.setattr(outcomes, "check_project", lambda _: 1 / 0)
    status, _, errors = run("check", "small.toml")
    assert status == 3
    assert "ZeroDivisionError" in errors


def test_converting_either_way_loses_nothing(run, folder):
    assert run("convert", "small.toml", "a.copestone") == run("convert", "a.copestone", "b.toml") == (0, "", "")
    assert api.load("b.toml") == small()
    assert run("check", "a.copestone", "--json") == run("check", "small.toml", "--json")


def test_results_that_differ_from_those_saved_are_named(run, folder):
    saved = outcomes.outcomes_of(small())
    key = ("section", "Test wall", "slab.sliding")
    now, saved[key] = saved[key], saved[key]._replace(ratio=1.5, status="fail")
    path = folder / "old.copestone"
    path.write_bytes(files.encode(small(), path, saved))
    _, text, errors = run("check", "old.copestone", "--json")
    place = f"Section “Test wall” › {now.title}"
    assert errors == f"Changed since Copestone {VERSION} saved it: {place}: 1.50 fail → {now.text}\n"
    assert json.loads(text) == api.check(small())


def test_a_failing_design_still_gets_its_sheets(run):
    assert run("report", "short.toml", "-o", "out.PDF") == (1, "", "")
    assert "FAILS" in PdfReader("out.PDF").pages[0].extract_text()


def test_remedies_studies_and_comparisons_are_printed(folder, capsys):
    project = example("barrier-on-a-wall")
    files.write(put(project, ("sections", 0, "moment_slab", "length"), 120.0), folder / "short.toml")
    assert cli.run(["fix", "short.toml"]) == cli.FAIL
    fixes = capsys.readouterr().out
    assert "Slab length 30'-0\"" in fixes
    assert cli.run(["mend", "short.toml"]) == cli.FAIL
    assert capsys.readouterr().out == fixes
    assert cli.run(["study", "short.toml", "moment_slab.length", "10ft", "20ft", "--points", "2"]) == cli.PASS
    row = next(line for line in capsys.readouterr().out.splitlines() if "Overturning" in line)
    short, twice = map(float, row.split()[-2:])
    assert short == pytest.approx(2 * twice, abs=0.02)
    assert cli.run(["study", "short.toml", "width", "1ft", "2ft"]) == cli.BAD_INPUT
    assert "slab.width" in capsys.readouterr().err
    assert cli.run(["compare", "short.toml", "-o", "bases.pdf"]) == cli.PASS
    assert "AASHTO 2004" in capsys.readouterr().out and (folder / "bases.pdf").exists()


def test_sizing_writes_a_design_that_passes(run, folder):
    project = put(example("barrier-on-a-wall"), ("sections", 0, "moment_slab", "length"), 120.0)
    api.save(project.but(sections=(project.sections[0].but(wall=None),)), "weak.toml")
    assert [run(*line.split())[0] for line in ("check weak.toml", "size weak.toml -o b.toml", "check b.toml")] == [
        1,
        0,
        0,
    ]


@pytest.mark.parametrize(
    "arguments", ["check small.toml", "report small.toml -o a.pdf", "convert small.toml a.copestone"]
)
def test_the_commands_never_load_qt(arguments):
    done = program(*arguments.split())
    assert done.returncode in (0, 1)
    assert b"copestone.core.engine" in done.stderr
    assert [word for word in (b"PySide6", b"pyqtgraph", b"Traceback") if word in done.stderr] == []


def test_a_console_without_our_letters_still_gets_the_table_and_exact_json(folder):
    (folder / "named.toml").write_text(changed(SMALL, "Test wall", "擁壁"), encoding="utf-8")
    assert b"Overturning" in program("check", "named.toml", PYTHONIOENCODING="ascii").stdout
    found = json.loads(program("check", "named.toml", "--json", PYTHONIOENCODING="ascii").stdout)
    assert found["sections"][0]["name"] == "擁壁"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_the_example_is_checked_and_printed():
    done = program()
    assert (done.returncode, b"PySide6" in done.stderr) == (0, False)
    assert done.stdout.startswith(b"There is no display")
    assert "checks pass" in PdfReader("copestone-example.pdf").pages[0].extract_text()


def test_the_python_interface_does_the_main_job(run, folder):
    assert api.__all__ == ["InputError", "Project", "check", "load", "save", "write_sheets"]
    project = api.load("small.toml")
    api.save(project, folder / "a.copestone")
    assert api.load(folder / "a.copestone") == project
    assert api.check(project) == json.loads(run("check", "small.toml", "--json")[1])
    api.write_sheets(project, "a.pdf")
    assert "Test wall" in PdfReader("a.pdf").pages[0].extract_text()


def test_the_python_interface_names_the_place_and_the_cause():
    with pytest.raises(api.InputError) as caught:
        api.load("slip.toml")
    assert caught.value.place.endswith("moment_slab › length")
    assert "wrong kind of unit" in caught.value.cause
    with pytest.raises(api.InputError, match=r"must end in \.pdf"):
        api.write_sheets(small(), "small.toml")


def test_sizing_a_section_names_the_layout_that_it_would_fail(run, folder):
    project = put(parallel_ramp(), ("sections", 0, "wall", "seismic"), None)
    zones = tuple(zone.but(reinforcement_length=None) for zone in project.layouts[0].zones)
    files.write(put(project, ("layouts", 0, "zones"), zones), folder / "ramp.toml")
    locks = [word for key in lockable(project.sections[0]) for word in ("--lock", key)]
    status, text, _ = run("size", "ramp.toml", *locks)
    assert status == cli.FAIL
    assert "Layout “Wall A” would not pass with it" in text
    assert "Every check passes" not in text
