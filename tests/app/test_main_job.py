from pypdf import PdfReader
from PySide6.QtPrintSupport import QPrinter
from user import file_named, pick, press, pressing, type_into, until

from copestone.app import printing
from copestone.core.report.validation import case_project
from copestone.core.units import dimensions as dim
from copestone.core.units.format import quantity, ratio


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def test_drag_until_overturning_fails_then_undo_save_reopen_and_export(start, tmp_path):
    user = start()
    first, (x, y) = user.document.project, user.heel
    user.choose_check("slab.overturning")
    plot = user.window.diagrams.panes[1]
    ratios, curves = [], []
    for _ in user.dragging((x, y), (x - 20, y), steps=5):
        ratios.append(user.checks["slab.overturning"].ratio)
        curves.append(plot.figure.series[1].points[1][1])
        assert ratio(ratios[-1]) in user.window.checks.list.lines["slab.overturning"].outcome
    assert ratios == sorted(set(ratios)) and ratios[0] < 1 < ratios[-1]
    assert curves == sorted(set(curves), reverse=True)
    assert "FAILS" in user.window.checks.text.toPlainText()
    assert "fail" in user.window.checks.verdict.text()
    assert user.document.history.count() == 1

    user.keys("Ctrl+Z")
    assert user.document.project == first
    user.drag((x, y), (x + 6, y))
    assert user.shape.heel == x + 6
    wider, check = user.document.project, user.checks["slab.overturning"]
    assert user.window.isWindowModified()

    user.keys("Ctrl+S", file_named(tmp_path / "Ramp 2.5"))
    assert not user.window.isWindowModified()
    user.window.close()
    assert [path.name for path in tmp_path.iterdir() if path.is_file()] == ["Ramp 2.5.copestone"]

    again = start("pier-protection")
    again.window.menus.list_recent()
    again.window.menus.recent.actions()[0].trigger()
    assert again.document.project == wider
    again.keys("Ctrl+E", file_named(tmp_path / "sheets.pdf"))
    text = text_of(tmp_path / "sheets.pdf")
    demand, capacity = (quantity(value, dim.MOMENT, "US") for value in (check.demand, check.capacity))
    assert f"{demand} / {capacity} = {ratio(check.ratio)}" in text
    assert "5'-0\"" in text


def test_the_appendix_j_wall_shows_its_published_figures(start):
    user = start(case_project("nchrp-663"))
    user.choose_check("slab.overturning")
    assert "NCHRP 663" in user.window.checks.text.toPlainText()
    assert "35.83 kip·ft / 88.88 kip·ft" in user.window.checks.text.toPlainText().replace("\u00a0", " ")


def test_preview_print_and_export_show_the_same_pages(start, tmp_path):
    user = start("bridge-deck")
    user.keys("Ctrl+3")
    view = user.window.views.sheets
    shown = until(lambda: view.current)
    user.menu("Sheets as PDF", file_named(tmp_path / "out.pdf"))
    assert (tmp_path / "out.pdf").read_bytes() == shown
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    printing.send(view.pdf, printer)
    assert (tmp_path / "printed.pdf").read_bytes() == shown
    printer.setFromTo(2, 3)
    printing.send(view.pdf, printer)
    assert len(PdfReader(tmp_path / "printed.pdf").pages) == 2

    user.menu("SI")
    assert view.current is None
    assert until(lambda: view.current) != shown


def test_export_gives_the_whole_project_under_its_worst_verdict(start, tmp_path):
    user = start("bridge-deck")
    user.menu("Sheets")
    pick(user.window.views.sheets.scope, "Selected section or wall")
    user.menu("Section")
    user.menu("Duplicate")
    pick(user.row("test_level").editor, "TL-5")
    user.keys("Ctrl+E", file_named(tmp_path / "all.pdf"))
    assert "1 of these 2 does not pass" in PdfReader(tmp_path / "all.pdf").pages[0].extract_text()


def test_another_projects_sheets_do_not_stay_on_view(start):
    user = start("bridge-deck")
    user.menu("Sheets")
    view = user.window.views.sheets
    until(lambda: view.current)
    user.menu("Bolted precast unit")
    assert view.pdf.pageCount() == 0
    assert until(lambda: view.current)


def test_a_remedy_mends_the_check_in_one_step(user):
    x, y = user.heel
    user.drag((x, y), (x - 20, y))
    user.choose_check("slab.overturning")
    user.settle()
    press(user.window.checks.remedies, "Use")
    assert user.checks["slab.overturning"].status == "pass"
    user.keys("Ctrl+Z")
    assert user.checks["slab.overturning"].status == "fail"


def test_nothing_passes_while_the_searches_are_out_of_date(user):
    user.settle()
    assert user.window.checker.results.status == "pass"
    user.window.views.section.zooms["Whole wall"].trigger()
    corner = next(h for h in user.editor.handles((0, 0)) if h.name == "wall's reinforcement length").points[0]
    for _ in user.dragging(corner, (corner[0] + 24, corner[1])):
        assert user.window.checker.results.status == "incomplete"
        assert "Searching" in user.window.checks.verdict.text()
        assert user.window.checks.list.lines["wall.global"].outcome.endswith("…")
    user.settle()
    assert user.window.checks.list.lines["wall.global"].outcome.endswith("✓")


def test_cancelled_searches_leave_no_pass_and_can_be_run_again(user):
    type_into(user.row("wall", "traffic_surcharge").editor, "240")
    user.window.checker.stop()
    user.window.checker.search()
    user.window.checker.task.give_up()
    user.settle()
    assert user.window.checker.results.status == "incomplete"
    press(user.window.statusBar(), "The searches were cancelled. Run them")
    user.settle()
    assert user.window.checker.results.status == "pass"


def test_closing_with_unsaved_work_asks(user):
    user.menu("Duplicate")
    user.menu("Quit", pressing("Cancel", "not saved"))
    assert user.window.isVisible()
    user.menu("Quit", pressing("Discard them"))
    assert not user.window.isVisible()


def test_undo_while_sheets_are_being_made_leaves_the_failing_ones_on_view(user):
    user.document.put("Shorten", ("sections", 0, "moment_slab", "length"), 96.0)
    user.menu("Sheets")
    view = user.window.views.sheets
    failing = until(lambda: view.current)
    type_into(user.row("moment_slab", "length").editor, "30 ft")
    until(lambda: view.task.running)
    user.menu("Undo")
    until(lambda: not view.task.running)
    assert view.current is failing
    assert "checks fail" in view.pdf.getAllText(0).text()
