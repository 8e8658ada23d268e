"""Revisions, fingerprints, the library and templates."""

import pytest
from fixtures.parallel_ramp import parallel_ramp
from fixtures.projects import every_field, small

from copestone.core.errors import InputError
from copestone.core.model.edits import put, remove
from copestone.core.model.materials import Foundation
from copestone.core.storage import files
from copestone.core.storage.examples import with_section_from
from copestone.core.storage.fingerprint import project_fingerprint
from copestone.core.storage.library import Library, NamedSoil, read_library, write_library
from copestone.core.storage.revisions import add_revision, changed_inputs, restored, revision_label

LENGTH = ("sections", 0, "moment_slab", "length")


@pytest.mark.parametrize("name", ["wall.copestone", "wall.toml"])
def test_a_revision_survives_saving_and_restores_the_project(tmp_path, name):
    later = add_revision(put(add_revision(small(), "Rev A"), LENGTH, 240.0), "Rev B").but(units="SI")
    files.write(later, tmp_path / name)
    opened = files.read(tmp_path / name).project
    assert restored(opened, opened.revisions[0]) == small().but(revisions=later.revisions, units="SI")
    assert restored(opened, opened.revisions[1]) == later


def test_the_label_names_a_revision_only_while_the_inputs_are_its_own():
    issued = add_revision(small(), "Rev A")
    edited = put(issued, LENGTH, 240.0)
    labels = [revision_label(project) for project in (small(), issued, edited, restored(edited, issued.revisions[0]))]
    assert labels == ["", "Rev A", "Changed since Rev A", "Rev A"]


@pytest.mark.parametrize(("name", "cause"), [(" Rev  A", "already a revision"), (" ", "must not be empty")])
def test_a_revision_needs_a_name_of_its_own(name, cause):
    with pytest.raises(InputError, match=cause):
        add_revision(add_revision(small(), "Rev A"), name)


def test_a_damaged_revision_is_named():
    project = put(add_revision(small(), "Rev A"), ("revisions", 0, "design"), "format =")
    with pytest.raises(InputError, match="Revision “Rev A”"):
        restored(project, project.revisions[0])


def test_the_fingerprint_follows_the_inputs_and_not_the_title_block_or_units():
    signed = put(small(), ("title_block", "checked_by"), "JM").but(units="SI", name="Renamed")
    assert project_fingerprint(signed) == project_fingerprint(small())
    assert project_fingerprint(put(small(), LENGTH, 360.000001)) != project_fingerprint(small())


def test_changed_inputs_are_listed_in_the_units_asked_for():
    after = remove(put(small(), LENGTH, 240.0), ("sections", 0, "wall", "layers", 0))
    changes = {change.place: change[1:] for change in changed_inputs(small(), after, "SI")}
    assert changes["Section “Test wall” › Moment slab › Length between joints"] == ("9.144 m", "6.096 m")
    assert changes["Section “Test wall” › Wall › Layer 1 › Depth"] == ("0.9144 m", "—")
    assert len(changes) == 4
    assert changed_inputs(small(), add_revision(small(), "Rev A").but(units="SI"), "US") == []


def test_a_changed_profile_is_listed_by_station():
    before = parallel_ramp()
    first, *rest = before.layouts[0].profile
    after = put(before, ("layouts", 0, "profile"), ((first[0], first[1] + 12, *first[2:]), *rest))
    (change,) = changed_inputs(before, after, "US")
    assert (change.before[:13], change.after[:13]) == ("10+00; 110 ft", "10+00; 111 ft")


def test_a_library_keeps_one_entry_to_a_name(tmp_path):
    soil = every_field().sections[0].wall.foundation
    library = Library().with_entry(NamedSoil.of("Till", soil))
    for product in (*every_field().products, every_field().product("Mat").but(wires=4)):
        library = library.with_entry(product)
    write_library(library, tmp_path / "library.toml")
    back = read_library(tmp_path / "library.toml")
    assert [product.name for product in back.products] == ["Black strip", "Grid", "Mat", "Strip 60 × 5"]
    assert (back, back.products[2].wires, back.soils[0].as_a(Foundation)) == (library, 4, soil)


def test_a_template_does_not_take_over_another_product_of_the_same_name():
    other = put(small(), ("products", 0, "width"), 3.0)
    both = with_section_from(small(), other)
    assert [section.name for section in both.sections] == ["Test wall", "Test wall 2"]
    widths = [both.product(section.wall.layers[0].product).width for section in both.sections]
    assert widths == [small().products[0].width, 3.0]


def test_a_revision_does_not_copy_the_logo_and_restoring_keeps_todays():
    logo = ("title_block", "logo")
    project = add_revision(put(small(), logo, "QUJD" * 1000), "A")
    assert "QUJD" not in project.revisions[0].design
    assert restored(put(project, logo, "REVG"), project.revisions[0]).title_block.logo == "REVG"


def test_a_revision_opens_though_it_has_more_values_than_a_design_file_may(monkeypatch):
    project = small()
    monkeypatch.setattr("copestone.core.storage.design_file.MAX_VALUES", 10)
    revised = add_revision(project, "A")
    assert restored(revised, revised.revisions[0]) == revised


@pytest.mark.parametrize(("limit", "cause"), [("LARGEST_REVISION", "larger than the limit"), ("_ROOM", "no room")])
def test_a_revision_that_could_not_be_saved_is_refused(monkeypatch, limit, cause):
    monkeypatch.setattr(f"copestone.core.storage.revisions.{limit}", 100)
    with pytest.raises(InputError, match=cause):
        add_revision(small(), "A")
