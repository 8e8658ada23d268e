"""What a checker looks for: page one, the contents, the combinations, and each group's governing case."""

import re

import pytest
from fixtures.projects import small
from printed_sheets import opened, pages, printed, whole

from copestone.core.calc.formula import FORMULAS
from copestone.core.calc.results import worst
from copestone.core.engine.components import IMPACT, STATIC
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.engine.layout.along import Along
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.layout.places import place_on, places_of, row_at
from copestone.core.engine.outcomes import check_project
from copestone.core.engine.section import check_section
from copestone.core.model.edits import put
from copestone.core.model.overrides import Overrides
from copestone.core.report import wording
from copestone.core.report.sheets.calculation import group_figures
from copestone.core.report.sheets.design.combinations import combination_of
from copestone.core.report.sheets.subject.families import families, leaders, to_work
from copestone.core.report.sheets.subject.printed import Printed
from copestone.core.report.sheets.subject.stations import GoverningPlaces
from copestone.core.storage.examples import OPENING_EXAMPLE, example
from copestone.core.units.registry import FT

OPENING, RAMP = example(OPENING_EXAMPLE), example("ramp-wall")


def results_of(project):
    return check_section(project.sections[0], project)


def concluded(check):
    return wording.conclusion(check, "US").replace("\u00a0", " ")


def outline(reader, items=None):
    for item in reader.outline if items is None else items:
        if isinstance(item, list):
            yield from outline(reader, item)
        else:
            yield item.title, reader.get_destination_page_number(item) + 1


@pytest.mark.parametrize("units", ["US", "SI"])
@pytest.mark.parametrize(("project", "limit"), [(OPENING, 24), (RAMP, 36)], ids=["opening", "ramp"])
def test_the_standard_sheets_keep_to_their_length(project, limit, units):
    assert len(opened(printed(project.but(units=units))).pages) <= limit


def test_the_three_lengths_differ_in_what_they_work():
    summary, standard, full = (whole(OPENING, length) for length in ("summary", "standard", "full"))
    led = [leaders(family)[0][0] for group in results_of(OPENING).groups().values() for family in families(group)]
    assert [check.id for check in led if concluded(check) not in full] == []
    assert 0 == summary.count("Passes: demand") < standard.count("Passes: demand") < len(led) / 2
    assert [check.id for check in led if check.subject.title not in summary] == []
    assert len(pages(OPENING, "summary")) <= 6


@pytest.mark.parametrize(("name", "level"), [(OPENING_EXAMPLE, "NCHRP 350 TL-4"), ("cast-in-place", "MASH TL-4")])
def test_page_one_gives_the_design_its_codes_the_verdict_and_its_limits(name, level):
    project = example(name)
    first, results = pages(project)[0], results_of(project)
    wanted = [f"All {len(results.checks)} checks pass", f"Governing: {results.governing.subject.full_title}"]
    wanted += [f"Crash standard {level}.", "Wall design FHWA GEC 11 (2009)", "moment slab; MSE wall", "Contents"]
    wanted += [message.text("US") for message in results.unchecked if "by others" not in message.template]
    assert [words for words in wanted if words not in first] == []


@pytest.mark.parametrize("project", [OPENING, RAMP], ids=["opening", "ramp"])
def test_the_contents_bookmarks_and_links_lead_to_their_pages(project):
    reader, sheets = opened(printed(project)), pages(project)
    marks = list(outline(reader))[2:]
    page_of = {page.indirect_reference.idnum: number for number, page in enumerate(reader.pages, 1)}
    linked = {page_of[note.get_object()["/Dest"][0].idnum] for note in reader.pages[0]["/Annots"]}
    for title, page in marks:
        assert title in sheets[page - 1] and f"{title} {page} " in sheets[0] and page in linked
    assert dict(marks)["Sizes and reinforcement"] <= 3 and dict(marks)["Inputs"] <= 6


@pytest.mark.parametrize("project", [OPENING, RAMP], ids=["opening", "ramp"])
def test_each_group_works_its_governing_check_and_nothing_is_worked_twice(project):
    text, (*_, results) = whole(project), check_project(project).deciding[0]
    for checks in results.groups().values():
        governing = worst(leaders(family)[0][0] for family in families(checks))
        assert text.count(concluded(governing)) == 1
    assert text.count("Stress block factor") == text.count("Centroid of that weight") == 1


def test_a_second_section_with_the_same_concrete_refers_to_the_first():
    section = small().sections[0]
    text = whole(small().but(sections=(section, section.but(name="Twin"))), "full")
    assert "The calculation is the same as for Section “Test wall”, on page" in text
    assert text.count("Centroid of that weight") == 1


def test_a_check_whose_result_the_governing_one_uses_is_worked_with_it():
    barrier = families(results_of(OPENING).groups()["Barrier"])
    assert to_work(barrier) == {"barrier.end.development", "barrier.end"}


def test_impact_rupture_leads_with_a_layer_that_takes_the_impact_and_hides_no_worse_one():
    layers = results_of(OPENING).checks
    family = [layers[f"layers.{number}.impact.rupture"] for number in range(1, 6)]
    family[4] = family[4]._replace(ratio=0.99)
    assert [(check.subject.layer, title) for check, title in leaders(family)] == [
        (1, "Layer 1 rupture (worst of 2 with impact)"),
        (5, "Layer 5 rupture (takes no impact)"),
    ]
    assert to_work([family]) == {family[0].id, family[4].id}


def test_the_combinations_are_gec_11s_and_follow_an_override():
    text = whole(OPENING)
    assert text.count("Load combinations and factors") == 1
    assert re.search(r"External stability: bearing [^:]*1.50 EH[^:]* 1.35 EV \+ 1.75 LS 0.65", text)
    assert re.search(r"External stability: sliding [^:]*1.50 EH[^:]* 1.00 EV \+ 1.75 LS 1.00", text)
    assert "Internal stability: pullout 1.50 ES + 1.35 EV + 1.35 LS 0.90" in text
    assert "Moment slab: sliding 1.00 CT 0.80" in text
    overridden = put(OPENING, ("sections", 0, "overrides"), Overrides(traffic_factor=2.0, bearing_factor=0.5))
    found = combination_of(results_of(overridden).checks["wall.bearing"], None)
    assert ("LS", 2.0) in found.loads and found.resistance == ((0.5, True),)


def test_a_decks_wheel_is_a_strength_case_and_an_anchor_gives_its_own_factor():
    deck = results_of(example("bridge-deck")).checks
    wheel = combination_of(deck["deck.wheel"], None)
    assert (wheel.limit_state, wheel.loads) == (STATIC, (("DC", 1.25), ("DW", 1.5), ("LL", 1.75)))
    assert combination_of(deck["deck.vertical"], None).limit_state == IMPACT
    anchors = results_of(example("bolted-unit")).checks.values()
    pullout = next(check for check in anchors if check.subject.title.startswith("Pullout"))
    assert combination_of(pullout, None).resistance == ((0.7, False),)


def test_every_factored_resistance_makes_its_factor_known():
    factored = [item for item in FORMULAS if item.symbol.startswith("φ") and "φ = " not in item.title]
    takes = {item.title: {argument.name for argument in item.arguments} for item in factored}
    assert [title for title, names in takes.items() if not any(name.startswith(("phi", "φ")) for name in names)] == []


def test_a_safety_factor_under_its_old_target_says_what_decides():
    assert re.search(r"FS = W l / Mu = [^✓]* = 1\.6\d* [^✓]*The ratio below decides, and not FS", whole(OPENING))


def test_only_the_full_sheets_have_plots():
    standard, full = whole(OPENING), whole(OPENING, "full")
    assert "Free-body diagram" in standard and "versus" not in standard
    assert "Resistance versus slab length" in full and "Displacement versus" not in full


def test_every_cut_has_its_figure_and_compound_stability_its_layers():
    results = results_of(OPENING)
    subject = Printed("", OPENING, results, list(OPENING.sections), "standard")
    for key, (hinge, _) in results.detail(CutLines).lines.items():
        drawing = group_figures.small_cut(subject, results.checks[key], 90, 44, bars=False).figure
        assert drawing.marks[-1].at == hinge
    assert re.search(r"Layer x, ft y, ft L ?e ?, ft T, kip/ft Limited by Arm, ft \d", whole(OPENING))


@pytest.mark.parametrize("courses", ["level", "parallel"])
def test_a_station_at_a_step_says_which_side_it_is(courses):
    project = RAMP.but(layouts=(RAMP.layouts[0].but(courses=courses, runs=(), obstructions=()),))
    layout, step = project.layouts[0], 1350 * FT
    back, ahead = (place_on(row_at(layout.profile, step, side), layout.zones[0]) for side in (False, True))
    if layout.is_level:
        back, ahead = (at for column in columns_of(layout, project) for at in places_of(column) if at.station == step)
    check = next(iter(results_of(RAMP).checks.values()))._replace(station=step)
    walls = (GoverningPlaces(layout, project, Along([], None, [], {check.id: at}, [], [])) for at in (back, ahead))
    assert ahead.height > back.height + FT
    assert [wall.label(check) for wall in walls] == ["13+50 back", "13+50 ahead"]
