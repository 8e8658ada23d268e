"""What the designer and the office add to the sheets: notes, a revision's changes, and confirmed values."""

import re

import pytest
from fixtures.projects import small
from printed_sheets import pages, texts, whole

from copestone.core import api, cli
from copestone.core.engine.outcomes import check_project
from copestone.core.model.confirmation import Confirmation
from copestone.core.model.edits import put
from copestone.core.model.sheet_notes import SheetNote
from copestone.core.report.sheets.project_sheets import note_parts
from copestone.core.report.unconfirmed import marked_values
from copestone.core.storage.examples import example
from copestone.core.storage.library import Library, read_library, write_library
from copestone.core.storage.revisions import add_revision
from copestone.core.units.registry import FT

LENGTH = ("sections", 0, "moment_slab", "length")


def noted(**notes):
    written = tuple(SheetNote(part=part, text=text) for part, text in notes.items())
    return put(small(), ("sections", 0, "sheet_notes"), written)


def marked(project):
    return marked_values(project, check_project(project))


def confirmed(item, **changes):
    return Confirmation(source=item.source, item=item.item, value=item.value, by="JMK", date="2026-05-04").but(
        **changes
    )


def test_a_note_stands_under_its_heading_or_its_check():
    text = whole(noted(**{" moment  SLAB": "Cast <b>dry</b>.\nSee sheet 4.", "slab.sliding": "Rough base assumed."}))
    assert "Moment slab Designer's note: Cast <b>dry</b>. See sheet 4." in text
    assert re.search(r"NCHRP 663 Eq. 7-1 Designer's note: Rough base assumed", text)


def test_every_part_that_is_offered_takes_its_note_and_no_length_loses_one():
    parts = note_parts(small(), small().sections[0])
    assert {"Section and loads", "Inputs", "Basis", "Moment slab", "slab.sliding"} <= parts.keys()
    project = noted(**{part: f"Remark {index}." for index, part in enumerate([*parts, "Gone"])})
    project = project.but(sheet_notes=(SheetNote(text="For the whole job."),))
    assert re.findall("Designer's note on “(.*?)”", whole(project)) == ["Gone"]
    for length in ("summary", "standard", "full"):
        assert len(re.findall(r"Remark \d+\.", whole(project, length))) == len(parts) + 1
        assert "Designer's note: For the whole job." in pages(project, length)[0]


def test_a_revision_prints_what_changed_since_another():
    first = add_revision(small(), "Rev A")
    second = add_revision(put(first, LENGTH, 10 * FT), "Rev B")
    now = put(second, LENGTH, 40 * FT)
    text = whole(now, "summary", since="Rev A", revision="Rev B")
    assert "Revision Rev B" in text and "Length between joints 30'-0\" 10'-0\"" in text
    assert re.search(r"Moment slab › Sliding 0\.\d\d pass 1\.\d\d fail", text)
    assert "Changes since Rev B" in pages(now, "summary", since="Rev B")[0]
    assert "Inputs changed None. Results changed" in whole(second, "summary", since="Rev B")


def test_every_marked_value_is_in_one_table_with_a_place_for_initials():
    project = example("barrier-on-a-wall")
    text, items = whole(project), marked(project)
    table = text.split("Source Values and formulas Checker's initials", 1)[1]
    assert {"†", "‡"} <= {item.source[-1] for item in items}
    assert "Load factor, weight of fill: 1.35." in table
    assert [item.source for item in items if item.source.split()[0] not in table] == []
    assert f"To confirm {len(items)} values and formulas" in text and "Confirmed by" not in text


def test_a_confirmation_is_stated_in_either_units_until_its_value_changes():
    item = next(item for item in marked(small()) if item.shown == '32"')
    si = whole(small().but(units="SI"), "summary", confirmations=(confirmed(item),))
    assert "812.8 mm. Confirmed by JMK, 2026-05-04" in si and "The office has confirmed 1 of them." in si
    assert "Confirmed by" not in whole(small(), "summary", confirmations=(confirmed(item, value='30"'),))


def test_a_released_library_opens_and_takes_confirmations(tmp_path):
    path = tmp_path / "library.toml"
    path.write_text('format = 1\n[[soils]]\nname = "Sand"\nunit_weight = "120 pcf"\nfriction_angle = "32 deg"\n')
    library = read_library(path).but(confirmations=tuple(map(confirmed, marked(small()))))
    write_library(library, path)
    assert read_library(path) == library and library.soils[0].name == "Sand"


def test_the_command_and_the_python_interface_take_the_same_options(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    project = put(add_revision(small(), "Rev A"), LENGTH, 40 * FT)
    api.save(project, "a.toml")
    write_library(Library(confirmations=(confirmed(marked(project)[0]),)), tmp_path / "office.toml")
    cli.run(["report", "a.toml", "-o", "a.pdf", "--length", "Summary", "--since", "Rev A", "--library", "office.toml"])
    api.write_sheets(project, "b.pdf", length="summary", since="Rev A", library="office.toml")
    first, second = (texts((tmp_path / name).read_bytes()) for name in ("a.pdf", "b.pdf"))
    assert first == second and "Confirmed by JMK" in first[-1] and "Changes since Rev A" in first[0]
    assert cli.run(["report", "a.toml", "-o", "c.pdf", "--since", "Rev Z"]) == cli.BAD_INPUT
    assert "there is no revision named “Rev Z”; the project has “Rev A”" in capsys.readouterr().err
    with pytest.raises(api.InputError, match="Length: “long” is not one of summary, standard, full"):
        api.write_sheets(project, "c.pdf", length="long")
