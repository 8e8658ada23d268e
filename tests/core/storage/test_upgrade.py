"""What the upgrade from format 1 marks and assumes, and how a bar name with two meanings is read."""

import copy
import tomllib

import pytest
from fixtures.projects import FOLDER, SMALL, changed, small

from copestone.core.errors import InputError
from copestone.core.model.by_others import NOT_NAMED
from copestone.core.model.edits import put
from copestone.core.model.project import Revision
from copestone.core.sketch.editing.parts import set_value
from copestone.core.storage import design_file, files, upgrade
from copestone.core.storage.fingerprint import project_fingerprint
from copestone.core.storage.library import read_library
from copestone.core.storage.revisions import changed_inputs, restored, revision_label
from copestone.core.units.registry import IN, MM
from copestone.core.version import FORMAT

BARRIER = """
[[sections]]
name = "Rail"
[sections.barrier]
shape = { kind = "vertical", height = "32 in", top_width = "12 in" }
concrete_strength = "4 ksi"
steel_yield = "60 ksi"
cover = "2 in"
"""


def marks(section):
    return {link: text for link, text in section.by_others or () if text}


def reinforced(size, units="US", more=""):
    bars = f'concrete_strength = "4 ksi"\nsteel_yield = "60 ksi"\ncover = "2 in"\n{more}\n'
    bars += f'transverse_bars = {{ size = "{size}", spacing = "6 in" }}\n[sections.wall]'
    return changed(changed(SMALL, "[sections.wall]", bars), "format = 1", f'format = 1\nunits = "{units}"')


def test_there_is_one_step_from_each_older_format():
    assert list(upgrade.STEPS) == list(range(1, FORMAT))


@pytest.mark.parametrize("name", ["format-1.toml", "format-1.copestone"])
def test_only_what_format_1_could_leave_out_is_marked_as_designed_by_others(name):
    sections = files.read(FOLDER / name).project.sections
    assert {section.name: marks(section) for section in sections} == {
        "On strips": {"joint_dowels": NOT_NAMED, "connections": NOT_NAMED},
        "Blocks by the river": {},
        "Bolted unit": {"deck": NOT_NAMED},
        "At the pier": {},
        "Agency rules": {"joint_dowels": NOT_NAMED, "panel": NOT_NAMED},
    }


def test_a_file_of_todays_format_is_neither_marked_nor_given_bars():
    section = design_file.from_text(changed(reinforced("#5"), "format = 1", f"format = {FORMAT}")).sections[0]
    assert (section.by_others, section.moment_slab.coping_bars, section.moment_slab.bottom_bars) == (None, None, None)


def test_a_newer_key_that_an_older_file_gives_is_kept():
    more = 'coping_bars = { size = "#6", spacing = "5 in" }\njoint_dowels = { size = "#8", count = 3, length = "3 ft" }'
    text = changed(reinforced("#5", more=more), "[[products]]", '[sections.by_others]\npanel = "P-1"\n[[products]]')
    section = design_file.from_text(text).sections[0]
    slab = section.moment_slab
    assert marks(section) == {"panel": "P-1", "connections": NOT_NAMED}
    assert (slab.coping_bars.size, slab.coping_bars.assumed, slab.bottom_bars.assumed) == ("#6", False, True)


@pytest.mark.parametrize(
    ("transverse", "units", "assumed"),
    [
        *(("#7", "US", "#4"), ("#3", "US", "#3"), ("#10", "US", "#4"), ("D31", "US", "D20"), ("D12", "US", "D12")),
        *(("#19", "SI", "#13"), ("20M", "SI", "10M"), ("ø20", "si", "12 mm"), ("10 mm", "SI", "10 mm")),
        *(("#10", "SI", "#10 metric"), ("D20", "SI", "12 mm"), ("D10", "SI", "D10")),
    ],
)
def test_assumed_bars_are_of_the_same_series_and_never_larger(transverse, units, assumed):
    slab = design_file.from_text(reinforced(transverse, units)).sections[0].moment_slab
    assert slab.coping_bars == slab.bottom_bars
    assert (slab.coping_bars.size, slab.coping_bars.assumed) == (assumed, True)
    assert slab.coping_bars.spacing == pytest.approx(12 * IN if units == "US" else 300 * MM)


def test_a_slab_without_bars_is_given_none():
    assert small().sections[0].moment_slab.coping_bars is None


def test_a_malformed_table_anywhere_is_refused_with_a_message():
    whole = tomllib.loads(reinforced("#10"))
    del whole["format"]

    def paths(value, path=()):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield (*path, key)
            if isinstance(item, dict | list) and key != "points":
                yield from paths(item, (*path, key))

    for *path, last in [*paths(whole), ("sections", 0, "by_others"), ("sections", 0, "deck"), ("bar_series",)]:
        for wrong in (True, [[1]], {"unknown": []}):
            raw = owner = copy.deepcopy(whole)
            for key in path:
                owner = owner[key]
            owner[last] = copy.deepcopy(wrong)
            with pytest.raises(InputError):
                design_file.from_tables(raw, 1)


def first_size(top, *sizes, version=FORMAT):
    bars = ", ".join(f'{{ size = "{size}", position = ["6 in", "{4 + 4 * n} in"] }}' for n, size in enumerate(sizes))
    return (
        design_file.from_text(f"format = {version}\n{top}\n{BARRIER}bars = [{bars}]").sections[0].barrier.bars[0].size
    )


@pytest.mark.parametrize("version", [1, FORMAT])
@pytest.mark.parametrize(
    ("units", "sizes", "meant"),
    [
        ("SI", ["#10", "#13"], "#10 metric"),
        ("US", ["No. 10", "#16"], "#10 metric"),
        ("US", ["#10"], "#10"),
        ("US", ["#10", "#4"], "#10"),
        ("US", ["#10", "#4", "#13"], "#10?"),
        ("SI", ["#10"], "#10?"),
        ("SI", ["#10", "#4"], "#10?"),
        ("SI", ["#10", "#13", "#10 US"], "#10?"),
        ("SI", ["#10 US", "#13"], "#10"),
        ("US", ["#10 metric", "#4"], "#10 metric"),
        ("US", ["D20", "#4"], "D20"),
        ("US", ["D20", "16 mm"], "D20?"),
        *(("SI", ["D20", other], "20 mm") for other in ("16 mm", "ø12", "H16", "D32")),
        ("SI", ["D20"], "D20?"),
        ("SI", ["D20", "D16"], "D20?"),
        ("SI", ["D20", "16 mm", "#4"], "D20?"),
        ("SI", ["D20", "16 mm", "D31"], "D20?"),
        ("SI", ["D20 wire", "16 mm"], "D20"),
        ("US", ["D20 mm"], "20 mm"),
    ],
)
def test_a_name_with_two_meanings_is_settled_only_by_clear_evidence(version, units, sizes, meant):
    assert first_size(f'units = "{units}"', *sizes, version=version) == meant


@pytest.mark.parametrize(
    ("series", "name", "meant"),
    [("US", "#10", "#10"), ("soft metric", "#10", "#10 metric"), ("US", "D20", "D20"), ("millimeter", "D20", "20 mm")],
)
def test_the_bar_series_outweighs_the_evidence(series, name, meant):
    assert first_size(f'units = "SI"\nbar_series = "{series}"', name, "#13", "#4", "16 mm") == meant


@pytest.mark.parametrize(("series", "meant"), [("US", "#10"), ("soft metric", "#10 metric")])
def test_choosing_the_series_later_settles_a_name_in_doubt(series, meant):
    project = design_file.from_text(reinforced("#10", "SI"))
    assert project.sections[0].moment_slab.transverse_bars.size == "#10?"
    in_the_window = set_value(project, ("bar_series",), series)
    assert in_the_window.sections[0].moment_slab.transverse_bars.size == meant
    assert design_file.from_text(f'bar_series = "{series}"\n{design_file.to_text(project)}') == in_the_window


def test_every_field_that_holds_a_bar_size_is_settled_and_a_mat_is_left_alone():
    text = (FOLDER / "format-1.toml").read_text(encoding="utf-8")
    text = changed(changed(text, '"W15"', '"D20"'), "anchors = {", 'anchors = { hairpin_size = "#10",')
    project = design_file.from_text(text)
    assert (project.section("Bolted unit").deck.anchors.hairpin_size, project.product("Mat").wire_size) == (
        "#10?",
        "D20",
    )


def test_every_name_that_format_1_took_still_opens():
    numbers = (*range(3, 12), 13, 16, 19, 22, 25, 29, 32, 36)
    names = [f"{prefix}{number}" for prefix in ("#", "# ", "No. ", "no") for number in numbers]
    names += [f"{number}{suffix}" for number in (10, 15, 20, 25, 30) for suffix in ("M", " m")]
    forms = ("{} mm", "{}mm", "ø{}", "Φ {}", "⌀{} mm", "D{}", "d {}", "D{}mm", "H{}", "N{}", "T{}")
    names += [form.format(size) for form in forms for size in (8, 10, 12, 14, 16, 20, 25, 28, 32)]
    for units in ("US", "SI"):
        bars = ", ".join(f'{{ size = "{name}", position = ["6 in", "9 in"] }}' for name in names)
        project = design_file.from_text(f'format = 1\nunits = "{units}"\n{BARRIER}bars = [{bars}]')
        assert len(project.sections[0].barrier.bars) == len(names)


@pytest.mark.parametrize("units_then", ["US", "SI"])
@pytest.mark.parametrize("units_now", ["US", "SI"])
def test_a_project_that_matched_its_revision_still_does(units_then, units_now):
    revision = Revision(name="Rev A", fingerprint="0123-4567-89AB", design=reinforced("#10", units_then))
    project = design_file.from_text(reinforced("#10", units_now)).but(revisions=(revision,))
    assert revision_label(project) == "Rev A"
    assert changed_inputs(restored(project, revision), project, "US") == []
    edited = put(project, ("sections", 0, "moment_slab", "length"), 240.0)
    assert revision_label(edited) == "Changed since Rev A"
    assert revision_label(restored(edited, revision)) == "Rev A"


def test_the_released_revision_opens_and_keeps_the_fingerprint_that_its_sheets_bear():
    project = files.read(FOLDER / "format-1.copestone").project
    (revision,) = project.revisions
    then = restored(project, revision)
    assert (then.name, revision_label(then)) == ("First sketch", revision.name)
    assert project_fingerprint(then) == revision.fingerprint == "851B-4AA2-F172"


def test_a_library_of_a_newer_format_is_refused(tmp_path):
    (path := tmp_path / "library.toml").write_text(f"format = {FORMAT + 1}\n")
    with pytest.raises(InputError, match="from a newer Copestone"):
        read_library(path)


def test_a_revision_of_a_newer_format_is_refused_by_name():
    project = small().but(revisions=(Revision(name="Rev Z", design=f"format = {FORMAT + 1}"),))
    assert revision_label(project) == "Changed since Rev Z"
    with pytest.raises(InputError, match=r"Rev Z.*from a newer Copestone"):
        restored(project, project.revisions[0])


def test_a_library_of_format_1_opens(tmp_path):
    soil = '[[soils]]\nname = "Till"\nunit_weight = "130 pcf"\nfriction_angle = "34 deg"\n'
    (path := tmp_path / "library.toml").write_text(f"format = 1\n{soil}{SMALL[SMALL.index('[[products]]') :]}", "utf-8")
    library = read_library(path)
    assert (library.products, library.soils[0].uniformity) == (small().products, 4)
