"""An agency's rules go through the library to another office, and the editions are compared."""

from user import field, file_named, labels, press, pressing, type_into, until

from copestone.app import library_file
from copestone.core.model.overrides import AgencySet, Overrides
from copestone.core.storage.library import Library, read_library, write_library
from copestone.core.units.registry import FT

RULES = AgencySet(name="State DOT", overrides=Overrides(minimum_length_ratio=0.9, minimum_embedment=3 * FT))


def clicking(text, then=lambda dialog: None):
    def answer(dialog):
        press(dialog, text)
        then(dialog)
        dialog.reject()

    return answer


def test_overrides_are_saved_exported_imported_and_applied(start, tmp_path):
    first, shared = start(), tmp_path / "shared.toml"
    first.document.put("", ("sections", 0, "overrides"), RULES.overrides)

    def keep(dialog):
        dialog.own.setCurrentText("Overrides")
        type_into(field(dialog, "Name in the library"), "State DOT", enter=False)
        press(dialog, "Save to the library")
        clicking("Export…")(dialog)

    first.menu("Library", keep, file_named(shared))
    assert read_library(shared) == library_file.read() == Library(agencies=(RULES,))

    library_file.write(Library())
    second = start("cast-in-place")
    second.menu("Library", clicking("Import…", lambda dialog: press(dialog, "Use in the project")), file_named(shared))
    assert second.document.section.agency == RULES
    assert second.checks["wall.least_length"].demand == 0.9 * 15 * FT


def test_nothing_in_the_library_is_lost_without_a_question(user, tmp_path):
    mine, other = Library(agencies=(RULES,)), tmp_path / "other.toml"
    library_file.write(mine)
    write_library(Library(agencies=(RULES.but(overrides=Overrides(bearing_factor=0.5)),)), other)
    user.menu("Library", clicking("Import…"), file_named(other), pressing("Cancel", "already has a “State DOT”"))
    said = []
    other.write_text("format = 2\n[[agencies]]\nname = 'A'\noverrides = { bearing_factor = 9 }\n")
    user.menu("Library", clicking("Import…", lambda dialog: said.append(labels(dialog))), file_named(other))
    assert "other.toml" in said[0] and "bearing" in said[0] and library_file.read() == mine


def test_the_editions_stand_side_by_side(user):
    def read(dialog):
        assert until(lambda: dialog.comparison).columns == ["GEC 11", "AASHTO 9"]
        dialog.reject()

    user.menu("Compare code editions", read)
