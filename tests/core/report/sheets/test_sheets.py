"""The calculation sheets, read back from the PDF."""

import re
from pathlib import Path

import pytest
from fixtures.projects import every_field, small
from fixtures.reinforced import SECTIONS
from printed_sheets import opened, pages, texts, whole

from copestone.core.calc.steps import Evaluation, Tabulation
from copestone.core.design.compare import compare_bases
from copestone.core.engine.outcomes import check_project
from copestone.core.errors import Canceled, InputError
from copestone.core.figures.cross_section.cuts import cut_words, governing_cut
from copestone.core.model.by_others import ByOthers
from copestone.core.model.edits import put, rename
from copestone.core.model.project import Project
from copestone.core.report import summary, wording
from copestone.core.report.page.line_breaks import broken
from copestone.core.report.sheets.project_sheets import comparison_sheet, project_sheets
from copestone.core.report.sheets.subject.families import families, leaders
from copestone.core.storage import files
from copestone.core.storage.examples import example
from copestone.core.storage.fingerprint import project_fingerprint
from copestone.core.storage.revisions import add_revision
from copestone.core.units.format import ratio
from copestone.core.units.registry import FT
from copestone.core.version import VERSION


def results_of(project):
    return next(iter(check_project(project).sections.values()))


def figure(text, pattern):
    return float(re.search(pattern, text)[1])


def test_the_crash_test_walls_published_figures_are_on_its_sheets():
    text = whole(example("test-wall"), "full")
    weight = figure(text, r"× 30 ft = ([\d.]+) kip")
    assert weight == pytest.approx(56.1, rel=5e-3)
    resistance = figure(text, rf"φP = φ W μ = 0.8 × {weight} kip × 0.5774 = ([\d.]+) kip")
    assert resistance == pytest.approx(0.8 * weight * 0.5774, rel=1e-3)
    assert f"Passes: demand / capacity = 10 kip / {resistance} kip = 0.39" in text


def test_si_sheets_are_in_si_throughout():
    text = whole(example("test-wall").but(units="SI"), "full")
    assert "demand / capacity = 44.48 kN /" in text
    assert re.findall(r"\d (?:kip|ksi|psi|psf|pcf|ft|lb)\b", text) == []


def test_the_summary_gives_the_page_of_each_check():
    project = example("barrier-on-a-wall")
    results, text = results_of(project), whole(project, "full")
    assert text.count("◄ governs") == 1
    rows = re.findall(r"(\d\.\d\d) ✓ Passes (\d+)", text.split("Check Demand Capacity Ratio Result Page", 1)[1])
    led = [check for group in results.groups().values() for family in families(group) for check, _ in leaders(family)]
    for check, (shown, page) in zip(led, rows[: len(led)], strict=True):
        assert shown == ratio(check.ratio)
        there = pages(project, "full")[int(page) - 1]
        assert check.subject.title in there or f"{check.subject.mode.title} of every layer" in there


def test_a_long_summary_in_two_columns_gives_every_check_and_its_page():
    project = example("barrier-on-a-wall")
    listed = whole(project).split("Check Ratio Page Check Ratio Page", 1)[1]
    for group in results_of(project).groups().values():
        for check, title in (pair for family in families(group) for pair in leaders(family)):
            found = re.findall(
                rf"{re.escape(title)}(?: \(limit\))?(?: ◄ governs)? {ratio(check.ratio)} ✓ (\d+)", listed
            )
            assert any(check.subject.mode.title.lower() in pages(project)[int(page) - 1].lower() for page in found)


def test_failures_and_what_could_not_be_computed_are_plain_to_see():
    project = put(small(), ("sections", 0, "moment_slab", "length"), 72.0)
    assert re.search(r"Moment slab [^✓✗]* of this group do not pass\) [1-9]\.\d\d ✗ FAILS", pages(project)[0])
    assert len(re.findall("✗ FAILS: demand / capacity", whole(project))) >= 3
    bare = small().but(sections=(small().sections[0].but(barrier=None, moment_slab=None, wall=None),))
    assert "? INCOMPLETE. The section has no barrier and no wall." in whole(bare)


def test_a_wall_of_two_products_shows_the_formulas_and_units_of_both():
    grid = every_field().product("Grid")
    strip = small().sections[0].wall.layers[0]
    project = put(small(), ("sections", 0, "wall", "layers"), (strip, strip.but(depth=66.0, product="Grid")))
    project = project.but(products=(*project.products, grid))
    results, text = results_of(project), whole(project, "full")
    steps = [step for check in results.checks.values() for step in check.steps if isinstance(step, Evaluation)]
    assert {step.formula.title for step in steps if step.formula.title not in text} == set()
    assert re.search(r"Demand Capacity Ratio 1 [^✓✗]* kip [\d.]+ [✓✗] 2 [^✓✗]* (lb|kip)/ft [\d.]+ [✓✗]", text)


def test_the_sources_are_explained():
    text = whole(example("barrier-on-a-wall"))
    assert "Program assumption Copestone's" in text and "† marks what is taken from a third party's" in text


def test_symbols_are_typeset_and_prices_have_their_currency():
    text = whole(example("barrier-on-a-wall")) + whole(example("barrier-on-a-wall"), "full")
    assert re.findall(r"\w_\w|\b(?:alpha|phi)\b|<su[bp]>", text) == []
    assert "$450/yd³" in text
    assert wording.priced("2.6\u00a0/kg × 3 kg/m", "CHF") == "CHF\u00a02.60/kg × 3 kg/m"


def test_an_override_stands_beside_the_value_that_it_replaces():
    overrides = every_field().section("Agency rules").overrides
    assert "Static load, for the slab's stability 10 kip 24 kip" in whole(
        put(small(), ("sections", 0, "overrides"), overrides)
    )


@pytest.mark.parametrize(("paper", "size"), [("Letter", (612, 792)), ("A4", (595, 842))])
def test_every_page_has_its_title_block_revision_and_fingerprint(paper, size):
    block = every_field().title_block.but(paper=paper)
    project = add_revision(small().but(title_block=block), "Rev A, issued for checking")
    pdf = project_sheets(project)
    found = texts(pdf)
    for number, text in enumerate(found, 1):
        wanted = [
            project.name,
            block.firm,
            block.number,
            block.designed_by,
            block.checked_by,
            block.checked_on,
        ]
        wanted += ["Revision Rev A, issued for checking", f"Page {number} of {len(found)}"]
        wanted.append(f"Copestone {VERSION} · inputs {project_fingerprint(project)}")
        wanted += ["Test wall"] if number < len(found) else []
        assert [words for words in wanted if words not in text] == []
    first = opened(pdf).pages[0]
    assert (round(first.mediabox.width), round(first.mediabox.height), len(first.images)) == (*size, 1)


def test_an_edit_after_a_revision_shows_on_the_sheets():
    issued = add_revision(small(), "Rev A")
    first = pages(put(issued, ("sections", 0, "moment_slab", "length"), 372.0))[0]
    assert "Changed since Rev A" in first
    assert project_fingerprint(issued) not in first


@pytest.mark.parametrize("name", ['<b>A & "B"</b> <sub>&amp; M_c {0} (\\', "Стена Τοίχος Tường 擁壁 옹벽 挡"])
def test_names_stay_text(name):
    project = rename(rename(small().but(name=name), ("sections", 0), name), ("products", 0), name)
    pdf = project_sheets(put(project, ("sections", 0, "notes"), f"See {name}"))
    text = "".join(texts(pdf)).replace(" ", "")
    for words in (f"Project {name}", f"Section {name}", f"Product “{name}”", f"See {name}", f"3'-0\" {name}"):
        assert words.replace(" ", "") in text
    assert opened(pdf).outline[0].title == opened(pdf).metadata.title == name


def test_the_longest_texts_wrap_and_are_not_lost():
    notes = "壁" * 2500 + "\n" * 100 + "word " * 470 + "end"
    text = whole(put(rename(small(), ("sections", 0), "W" * 120), ("sections", 0, "notes"), notes))
    assert (text.count("壁"), text.count("word"), "word end" in text) == (2500, 470, True)


def test_drawings_are_vectors():
    assert [page.images.keys() for page in opened(project_sheets(small())).pages if page.images] == []
    assert re.search(r"Detail at the roadway .*W = [\d.]+ kip", whole(small(), "summary"))


def test_a_logo_that_is_no_picture_is_named():
    with pytest.raises(InputError, match="Logo: it is not a PNG or JPEG"):
        project_sheets(put(small(), ("title_block", "logo"), "bm90IGEgcGljdHVyZQ=="))


def test_a_walls_sheets_give_stations_and_count_each_slab_once():
    project = example("ramp-wall")
    (zone,), middle = project.layouts[0].zones, 1245 * FT
    project = put(project, ("layouts", 0, "zones"), (zone.but(end=middle), zone.but(start=middle)))
    (layout,), text = project.layouts, whole(project)
    assert f"10+00 16+00 Typical section {len(layout.slabs)} 30'-0\" " in text
    governing = check_project(project).layouts[layout.name].governing
    assert wording.conclusion(governing, "US").replace("\u00a0", " ") in text
    assert re.search(r"Governing: .*, at Sta\. \d+\+\d\d", pages(project)[0])


def test_a_walls_sheets_list_its_deepest_layers_and_draw_the_slip_at_its_station():
    sheets = pages(files.read(Path(__file__).parents[3] / "fixtures/format-1-examples/ramp-wall.toml").project)
    assert re.search(r"""where it is tallest, at 24'-6" .* 9 23'-0" Strip""", " ".join(sheets))
    governs = re.search(r"(Global|Compound) stability, at Sta\. (\d+\+\d\d)", " ".join(sheets[1:]))
    assert re.search(
        rf"Slip surfaces, Strength I, at Sta\. {re.escape(governs[2])} .*{governs[1].lower()} FS", " ".join(sheets)
    )


def test_a_layout_brings_its_sections_and_nothing_else():
    pdf = project_sheets(every_field(), sections=["At the pier"], layouts=["Wall A"])
    titles = [item.title for item in opened(pdf).outline if not isinstance(item, list)]
    assert titles[1:] == ["Wall A", "At the pier", "Values to confirm", "Sources"]
    assert "Agency rules" in texts(pdf)[0]


def test_a_comparison_gives_each_columns_ratios():
    comparison = compare_bases(small().sections[0], small())
    text = " ".join(texts(comparison_sheet(comparison, small())))
    sliding = next(row for subject, row in comparison.rows if subject.id == "slab.sliding")
    assert "Check " + " ".join(comparison.columns) in text
    assert "Sliding " + " ".join(summary.outcome(check) if check else "—" for check in sliding) in text


def test_progress_rises_and_can_cancel():
    shares = []
    project_sheets(small(), shares.append)
    assert (shares[0], shares[-1]) == (0, 1)

    def cancel(share):
        if share > 0.7:
            raise Canceled

    with pytest.raises(Canceled):
        project_sheets(small(), cancel)


def test_a_formula_prints_the_symbols_of_the_case_that_it_serves():
    text = whole(example("block-wall"), "full").replace(" ", "")
    for printed in ("Uv = γw hw L", "V3 = γb hs Lr", "φP = φ F*EQ α σv", "σt = Kr,t (γ1 (zt +"):
        assert printed.replace(" ", "") in text


def test_a_symbol_is_explained_once_and_working_is_not_repeated():
    text = whole(example("barrier-on-a-wall"))
    assert text.count("is the concrete's strength") == 1
    assert text.count("Stress block factor") == 1


def test_inputs_read_as_a_designer_would_write_them():
    text = whole(example("barrier-on-a-wall"))
    assert "Width 50 mm" in text and "Thickness 4 mm" in text and "$1.60/ft" in text
    assert "Strip 50 × 4 1'-3\"" in text and "Strip 50 × 4 1.25" not in text


def test_a_value_is_recalled_by_its_symbol_and_not_by_chance():
    # The head's bearing area is 4 in², and there are 4 anchors.
    recalled = re.search(
        r"Pullout in tension, interior segment ACI 318 chapter 17 ‡ (.*?) Pullout",
        whole(example("bolted-unit"), "full"),
    )
    assert re.fullmatch(r"From above N ?u = [\d.]+ kip", recalled[1])


def test_a_layer_that_is_worked_names_its_station():
    assert re.search(r"Layer \d+ pullout \(worst of \d+\), at Sta\. \d+\+\d\d", whole(example("ramp-wall")))


def test_a_long_equation_breaks_between_its_terms():
    terms = ["0.31 in² × 60 ksi × (8.778 in − 0.9055 in / 2)"] * 5
    first, *rest = broken(["M", "Σ A f (d − a / 2)", " + ".join(terms), "43 kip·ft"], 300).split("\n")
    assert first == "M = Σ A f (d − a / 2)"
    assert [line[0] for line in rest] == ["=", *"+" * (len(rest) - 1)]
    assert all(line.count("(") == line.count(")") for line in rest)
    assert len(rest) > 1


@pytest.mark.parametrize(
    ("system", "row"),
    [("US", "3'-0\" 2 20.4"), ("SI", "914 mm 2 9.3")],
)
def test_the_bar_schedule_gives_each_bars_area_length_and_coating(system, row):
    text = whole(Project(sections=(SECTIONS["lapped"],), units=system, bar_series="US"))
    assert row in text and {"US": "#9 1 in²", "SI": "#9 645.2 mm²"}[system] in text
    assert "Slab bottom bar; assumed" in text and "epoxy" in text
    assert "Bar sizes are from the US series." in text and "A slash marks each end of a lap." in text


def test_parts_by_others_stand_on_the_first_page_with_their_drawings():
    section = SECTIONS["deck"].but(by_others=ByOthers(deck="Sheet <b>7</b> & BD-601M"))
    assert "By others Deck, on “Sheet <b>7</b> & BD-601M”." in pages(Project(sections=(section,)))[0]


@pytest.mark.parametrize("name", ["lapped", "deck"])
def test_the_governing_cut_is_printed_with_its_ratio(name):
    project = Project(sections=(SECTIONS[name],))
    assert cut_words(governing_cut(results_of(project))) in whole(project)
    assert "The violet line is the cut" in whole(project, "full")


def test_a_long_table_set_in_two_halves_loses_no_row():
    project = Project(sections=(SECTIONS["lapped"],), units="US", bar_series="US")
    steps = results_of(project).checks["barrier.interior"].steps
    longest = max((step for step in steps if isinstance(step, Tabulation)), key=lambda step: len(step.rows))
    rows = [" ".join(row) for row in wording.tabulated(longest, "US")[1]]
    assert len(rows) > 12 and all(row in whole(project, "full") for row in rows)
    assert f"{rows[0]} {rows[(len(rows) + 1) // 2]}" in whole(project, "full")
