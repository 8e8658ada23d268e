import ezdxf
import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QTextBrowser
from user import answering, field, file_named, labels, pick, press, type_into, until

from copestone.app.dialogs.manual import Manual
from copestone.app.dialogs.pages import MANUAL
from copestone.core.design.search.range_text import as_texts, from_texts
from copestone.core.design.search.ranges import default_ranges
from copestone.core.errors import InputError
from copestone.core.model.bases import BASES
from copestone.core.report.validation import case_project
from copestone.core.storage.examples import example


def test_a_barrier_is_searched_for_previewed_and_applied(start):
    user = start(case_project("mwrsf-190"))
    before = user.document.project

    def look(dialog):
        until(dialog.ok.isEnabled)
        assert dialog.found.examined == 900
        dialog.table.selectRow(3)
        until(dialog.ok.isEnabled)
        assert user.document.section.barrier.vertical_bars.spacing == dialog.model.rows[3].vertical_spacing
        assert user.document.project is not before
        type_into(field(dialog, "Top widths"), "6 to 40 by 0.01")
        assert "612,180 configurations" in labels(dialog)
        press(dialog, "Cancel")

    def take(dialog):
        until(dialog.ok.isEnabled)
        press(dialog, "Apply")

    user.menu("Search for a barrier", look)
    assert user.document.project is before
    user.menu("Search for a barrier", take)
    assert user.checks["barrier.interior"].status == "pass" and not user.document.dragging


@pytest.mark.parametrize("system", ["US", "SI"])
def test_ranges_read_back_as_they_are_shown(system):
    ranges = default_ranges(example("pier-protection").sections[0])
    texts = list(as_texts(ranges, system).values())
    again = from_texts(texts, system)
    assert again.widths == pytest.approx(ranges.widths) and again.bar_counts == ranges.bar_counts
    assert from_texts(["7", "#4 to #6", "6, 12", *texts[3:]], "US").vertical_sizes == ("#4", "#5", "#6")
    with pytest.raises(InputError, match=r"Top widths.*step"):
        from_texts(["6 to 8", *texts[1:]], system)


def test_a_failing_section_is_sized_around_a_lock(user):
    type_into(user.row("moment_slab", "slab.width").editor, "2.5")
    assert user.window.checker.results.status == "fail"

    def size(dialog):
        (lock,) = dialog.locks.findItems("Slab length", Qt.MatchFlag.MatchStartsWith)
        lock.setCheckState(Qt.CheckState.Checked)
        press(dialog, "Run sizing")
        until(lambda: not dialog.task.running)
        assert "Governing:" in labels(dialog)
        press(dialog, "Apply")

    user.menu("Size this section", size)
    user.settle()
    assert user.window.checker.results.status == "pass"
    assert user.document.section.moment_slab.length == 360


def test_a_study_plots_the_checks_that_the_input_moves(user):
    def read(dialog):
        until(lambda: dialog.found)
        overturning = next(series for series in dialog.picture.figure.series if "verturning" in series.name)
        assert dict(overturning.points)[54] == pytest.approx(user.checks["slab.overturning"].ratio)
        press(dialog, "Close")

    user.menu("Study an input", read)


def test_comparisons_are_shown_and_exported(user, tmp_path, monkeypatch):
    monkeypatch.setattr("copestone.app.dialogs.prompts.file_to_save", lambda *_: tmp_path / "bases.pdf")

    def read(columns):
        def answer(dialog):
            until(lambda: dialog.table.cells.columnCount() == columns + 1)
            press(dialog, "Export PDF…")
            press(dialog, "Close")

        return answer

    user.menu("Duplicate")
    user.menu("Compare sections", read(2))
    user.menu("Compare impact bases", read(len(BASES)))
    assert "AASHTO 2004" in PdfReader(tmp_path / "bases.pdf").pages[0].extract_text()


def test_an_outline_comes_from_a_dxf_that_states_no_unit(user, tmp_path):
    drawing = ezdxf.new("R12")
    drawing.modelspace().add_polyline2d([(500, 100), (881, 100), (881, 1014.4), (652.4, 1014.4)], close=True)
    drawing.saveas(tmp_path / "barrier.dxf")

    def take(dialog):
        assert "It is read in mm" in dialog.remarks.toPlainText() and dialog.mirror.isChecked()
        pick(dialog.unit, "Choose…")
        press(dialog, "Import")
        assert "Choose the unit" in labels(dialog)
        pick(dialog.unit, "mm")
        press(dialog, "Import")

    user.menu("Outline from DXF", file_named(tmp_path / "barrier.dxf"), take)
    corners = np.array(sorted(np.round(user.document.section.barrier.outline, 6).tolist()))
    assert corners == pytest.approx(np.array([(0, 0), (0, 36), (9, 36), (15, 0)]))


def test_doubts_about_a_table_are_settled_in_its_dialog(user, tmp_path):
    path = tmp_path / "profile.csv"
    path.write_text("Sta,Left EOP,Right EOP,EG\n1+00,50,51,40\n2+00,50,51,40\n7+00 R2,52,53,41\n8+00 R2,52,54,41\n")

    def take(dialog):
        press(dialog, "Import")
        assert "could be the roadway" in labels(dialog) and not field(dialog, "Roadway").currentText()
        pick(field(dialog, "Roadway"), "Right EOP")
        pick(field(dialog, "Part"), "7+00 R2 to 8+00 R2")
        assert "“EG” is taken for the ground" in dialog.remarks.toPlainText()
        type_into(field(dialog, "Embedment"), "2")

    user.menu("Wall profile", file_named(path), take)
    assert user.document.layout.profile == ((8400, 636, 468, 492), (9600, 648, 468, 492))


def test_numbered_channels_are_plotted_and_can_be_swapped(user, tmp_path):
    rows = "".join(f"{ms},{10 * (50 < ms < 200)},{-5 * (50 < ms < 200)}\n" for ms in range(400))
    (tmp_path / "run.csv").write_text("Time (ms),Ch1 (g),Ch2 (g)\n" + rows)

    def take(dialog):
        assert "could be the longitudinal" in labels(dialog)
        pick(field(dialog, "Longitudinal"), "Ch2 (g)")
        until(lambda: dialog.channels.figure.title)
        assert [line.name for line in dialog.channels.figure.series] == ["Longitudinal: Ch2 (g)", "Lateral: Ch1 (g)"]
        type_into(dialog.mass, "5000 lb")

    user.menu("Crash record", file_named(tmp_path / "run.csv"), take)
    peak = max(force for _, force in user.document.section.dynamics.history)
    assert peak == pytest.approx(5 * (5 * 0.4226 + 10 * 0.9063), rel=0.01)


def test_a_bogie_record_becomes_the_force_history(user, tmp_path):
    times = np.arange(0, 0.4, 1e-4)
    rows = "".join(f"{time:.4f},{-10 * (0.05 < time < 0.2)}\n" for time in times)
    (tmp_path / "bogie.csv").write_text("Time (s),ax (g)\n" + rows)

    def take(dialog):
        type_into(dialog.mass, "5000 lb")

    user.menu("Crash record", file_named(tmp_path / "bogie.csv"), take)
    dynamics = user.document.section.dynamics
    assert max(force for _, force in dynamics.history) == pytest.approx(50, rel=0.01)
    assert "dynamics.occupant" in user.window.checks.list.lines
    assert user.row("dynamics", "record", "source").editor.text() == "bogie.csv"


def test_a_logo_is_chosen(user, tmp_path):
    picture = QImage(1200, 400, QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.blue)
    picture.save(str(tmp_path / "logo.png"))
    user.menu("Title block and prices")
    answering(lambda: press(user.row("title_block", "logo").editor, "Choose…"), file_named(tmp_path / "logo.png"))
    assert user.document.project.title_block.logo.startswith("iVBOR")


def test_the_manual_lists_every_page_and_follows_its_links(user):
    user.keys("F1")
    manual = user.window.findChild(Manual)
    assert set(manual.titles) == {"Every input", "Every check", *(path.name for path in MANUAL.glob("*.md"))}
    manual.page.anchorClicked.emit(QUrl("importing.md"))
    assert manual.page.toPlainText().startswith("Importing")
    manual.close()


def test_the_validation_runs_from_the_help_menu(user):
    def read(dialog):
        text = dialog.findChild(QTextBrowser).toPlainText()
        assert "values agree" in text and "\nNO\n" not in text
        press(dialog, "Close")

    user.menu("Validation", read)
