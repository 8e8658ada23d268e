"""The published cases, the page that is made from them, and a few cases worked from the same designs."""

import io
from importlib.resources import files

import pytest
from pypdf import PdfReader

from copestone.core import cli
from copestone.core.calc.steps import Value
from copestone.core.engine.section import check_section
from copestone.core.model.edits import put
from copestone.core.report import validation
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import DEG, FT

CASES = validation.run_cases()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.title)
def test_every_published_value_agrees(case):
    assert case.rows
    assert [row for row in case.rows if not row.agrees] == []


def test_the_manual_page_is_current():
    page = (files("copestone.resources") / "manual" / "validation.md").read_text(encoding="utf-8")
    assert page == validation.as_markdown(CASES) + "\n", "Run: copestone validate > resources/manual/validation.md"


def test_the_command_prints_the_page_and_writes_every_value_to_a_pdf(tmp_path, capsys):
    path = tmp_path / "validation.pdf"
    assert cli.run(["validate", "-o", str(path)]) == 0
    assert validation.tally(CASES) in capsys.readouterr().out
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(path.read_bytes())).pages).split())
    assert [row.label for case in CASES for row in case.rows if f"{row.published} {row.computed}" not in text] == []


def test_a_value_that_is_off_or_missing_does_not_agree():
    off = validation.compare("Arm", "2 ft", Value(2.03 * FT, dim.LENGTH), 0.01)
    missing = validation.compare("Arm", "2 ft", None, 0.01)
    assert off.cells == ("Arm", "2 ft", "2.0 ft", "+1.50 %", "NO")
    assert missing.cells == ("Arm", "2 ft", "not computed", "—", "NO")
    assert validation.tally([validation.PublishedCase("Case", "Source", 0.01, (off, missing))]).startswith("0 of 2")


def results_of(file, index=0, changes=None):
    project = validation.case_project(file)
    section = project.sections[index]
    for path, value in (changes or {}).items():
        section = put(section, tuple(path.split(".")), value)
    return check_section(section, project, searches=False)


def disagreements(results, tolerance, figures):
    rows = (validation.compare(key, text, validation.look_up(results, key), tolerance) for key, text in figures.items())
    return [row for row in rows if not row.agrees]


@pytest.mark.parametrize(
    ("file", "index", "check"),
    [
        ("nchrp-663", 0, "slab.sliding"),
        ("nchrp-663", 0, "slab.overturning"),
        ("nchrp-663", 1, "layers.1.impact.pullout"),
        ("mwrsf-190", 0, "footing.interior.torsion"),
        ("mwrsf-190", 0, "pier.offset"),
    ],
)
def test_what_the_publications_pass_passes(file, index, check):
    assert results_of(file, index).checks[check].status == "pass"


def test_the_end_footing_that_mwrsf_accepts_one_percent_short_fails():
    check = results_of("mwrsf-190").checks["footing.end.torsion"]
    assert check.status == "fail"
    assert 1 < check.ratio < 1.02


def test_a_short_slab_about_point_a_fails():
    """Worked from Table J.1 of NCHRP 663."""
    results = results_of("nchrp-663", 0, {"moment_slab.length": 10 * FT, "moment_slab.rotation_point": "A"})
    figures = {
        "slab.weight": "18.70 kip",
        "slab.weight_arm": "14.88 in",
        "slab.overturning.demand": "40.0 kip·ft",
        "slab.overturning.capacity": "20.87 kip·ft",
        "slab.sliding.capacity": "8.64 kip",
    }
    assert disagreements(results, 0.005, figures) == []
    assert results.checks["slab.overturning"].status == results.checks["slab.sliding"].status == "fail"


def test_a_strong_earthquake_is_checked_by_its_displacement():
    """Worked from GEC 11, 7.1.1, steps 9 and 10, for the wall of Example E4."""
    site = {"wall.seismic.pga": 0.5, "wall.seismic.s1": 0.5, "wall.seismic.site_class": "D"}
    results = results_of("gec-11", 0, site | {"wall.foundation.friction_angle": 24 * DEG})
    figures = {
        "seismic.kav": "0.4680",
        "seismic.yield_coefficient": "0.2939",
        "wall.seismic.displacement.demand": "0.904 in",
        "wall.seismic.displacement.capacity": "2 in",
    }
    assert disagreements(results, 0.01, figures) == []
    assert "wall.seismic.sliding" not in results.checks


def test_a_triangular_pulse(checked):
    """Worked from NCHRP 663 Eq. 3-4 and 3-6, for the slab of Appendix J."""
    results = checked("test-wall")
    assert results.values["dynamics.inertia"].value / dim.INERTIA.us.size == pytest.approx(14393, rel=0.01)
    assert disagreements(results, 0.01, {"dynamics.sliding": "0.1157 in", "dynamics.rotation": "0.007708 rad"}) == []
