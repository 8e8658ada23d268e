import json

from pypdf import PdfReader
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QDialog, QMenu
from user import file_named, labels, pick, press, pressing, type_into, until

from copestone.app import printing
from copestone.core import api, cli
from copestone.core.model import edits
from copestone.core.report.validation import case_project
from copestone.core.storage.examples import TEMPLATES, example
from copestone.core.units import dimensions as dim
from copestone.core.units.format import decimal, quantity, ratio

# One check of each link, from the barrier's face to the ground.
LOAD_PATH = [
    "barrier.interior",
    "barrier.end",
    "barrier.whole_length",
    "barrier.cut",
    "barrier.shear",
    "coping.cut",
    "coping.shear",
    "coping.joint_shear",
    "slab.cut",
    "slab.shear",
    "slab.joint_dowels",
    "slab.sliding",
    "slab.overturning",
    "panel.bending",
    "panel.shear",
    "layers.1.impact.pullout",
    "layers.1.impact.rupture",
    "layers.1.impact.connection",
    "layers.8.static.rupture",
    "wall.sliding",
    "wall.bearing",
    "wall.global",
    "wall.compound",
]


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def printed_to(path):
    def answer(dialog):
        dialog.printer().setOutputFileName(str(path))
        QDialog.done(dialog, QDialog.DialogCode.Accepted)

    return answer


def test_the_txdot_rail_from_its_template_to_its_sheets_in_the_window(start, tmp_path):
    user = start()
    user.menu(TEMPLATES["txdot-sstr"])
    user.settle()
    assert user.document.section.wall.height == 240
    assert "confirm them against the current drawing" in user.row("notes").editor.toPlainText()
    assert "checks pass" in user.window.checks.verdict.text()

    type_into(user.row("moment_slab", "length").editor, "40 ft")
    user.settle()
    assert [key for key, check in user.checks.items() if check.status != "pass"] == ["slab.overturning"]
    x, y = user.heel
    user.drag((x, y), (x + 6, y))
    user.settle()
    assert user.document.section.moment_slab.shape.overall_width == 66
    assert user.window.checker.results.status == "pass"
    assert set(LOAD_PATH) <= set(user.window.checks.list.lines)
    changed, ratios = user.document.project, {key: check.ratio for key, check in user.checks.items()}

    user.keys("Ctrl+S", file_named(tmp_path / "rail"))
    user.window.close()
    again = start("pier-protection")
    again.keys("Ctrl+O", file_named(tmp_path / "rail.copestone"))
    again.settle()
    assert again.document.project == changed
    assert {key: check.ratio for key, check in again.checks.items()} == ratios

    again.keys("Ctrl+P", printed_to(tmp_path / "rail.pdf"))
    text = text_of(tmp_path / "rail.pdf")
    assert f"All {len(ratios)} checks pass" in text and "confirm them against the current drawing" in text
    for key in ("barrier.end", "coping.cut", "slab.cut", "slab.joint_dowels", "slab.overturning", "panel.shear"):
        check = again.checks[key]
        demand, capacity = (decimal(value, check.dimension, "US") for value in (check.demand, check.capacity))
        assert f"= {demand}" in text and f"= {capacity}" in text and f"{ratio(check.ratio)} ✓" in text


def test_the_txdot_rail_from_its_template_to_its_sheets_on_the_command_line(tmp_path, monkeypatch, capsys):
    def run(line):
        return cli.run(line.split()), capsys.readouterr().out

    def change(old, new):
        text = (tmp_path / "rail.toml").read_text(encoding="utf-8")
        assert text.count(old) == 1
        (tmp_path / "rail.toml").write_text(text.replace(old, new), encoding="utf-8")

    def checked(name):
        status, out = run(f"check {name} --json")
        return status, json.loads(out)["sections"][0]

    monkeypatch.chdir(tmp_path)
    assert run("new txdot-sstr rail.toml") == (0, example("txdot-sstr").sections[0].notes + "\n")
    change('length = "50 ft"', 'length = "40 ft"')
    status, short = checked("rail.toml")
    assert status == 1 and [key for key, c in short["checks"].items() if c["status"] != "pass"] == ["slab.overturning"]
    change('overall_width = "60 in"', 'overall_width = "66 in"')
    status, wide = checked("rail.toml")
    assert status == 0 and set(LOAD_PATH) <= set(wide["checks"])
    joint = "A panel joint between layers 1 and 2: the top panel is taken to span to layer 2."
    assert wide["not_checked"] == [joint, "An earthquake: the wall has no seismic data.", "Settlement of the wall."]

    assert run("convert rail.toml rail.copestone")[0] == 0
    assert api.load("rail.copestone") == api.load("rail.toml")
    assert checked("rail.copestone") == (0, wide)
    for units, width in (("US", '66"'), ("SI", "1676.4 mm")):
        assert run(f"report rail.copestone -o rail.pdf --units {units}")[0] == 0
        text = text_of("rail.pdf")
        assert f"All {len(wide['checks'])} checks pass" in text and f"Overall width {width}" in text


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
    file_menu, recent = (
        next(menu for menu in again.window.findChildren(QMenu) if menu.title() == title)
        for title in ("&File", "Open &recent")
    )
    file_menu.aboutToShow.emit()
    recent.actions()[0].trigger()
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
    printing.send(shown, printer, lambda _: None)
    assert (tmp_path / "printed.pdf").read_bytes() == shown
    printer.setFromTo(2, 3)
    printing.send(shown, printer, lambda _: None)
    assert len(PdfReader(tmp_path / "printed.pdf").pages) == 2

    user.menu("SI")
    assert view.current is None
    assert until(lambda: view.current) != shown


def test_export_gives_the_whole_project_under_its_worst_verdict(start, tmp_path):
    user = start("bridge-deck")
    user.menu("Sheets")
    pick(user.window.views.sheets.choices.scope, "Selected section or layout")
    user.menu("Section")
    user.menu("Duplicate")
    pick(user.row("test_level").editor, "NCHRP 350 TL-5")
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


def test_a_fix_makes_the_check_pass_in_one_step(user):
    x, y = user.heel
    user.drag((x, y), (x - 20, y))
    user.choose_check("slab.overturning")
    user.settle()
    press(user.window.checks.fixes, "Apply")
    assert user.checks["slab.overturning"].status == "pass"
    user.keys("Ctrl+Z")
    assert user.checks["slab.overturning"].status == "fail"


def test_a_missing_part_is_added_by_its_fix(user):
    dowels = ("sections", 0, "moment_slab", "joint_dowels")
    user.document.apply("Remove the dowels", lambda project: edits.put(project, dowels, None))
    user.settle()
    user.choose_check("path.joint_dowels")
    user.settle()
    assert 'joint dowels, 36" long' in labels(user.window.checks.fixes)
    press(user.window.checks.fixes, "Apply")
    assert "path.joint_dowels" not in user.checks and user.checks["slab.joint_dowels"].status == "pass"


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


def test_canceled_searches_leave_no_pass_and_can_be_run_again(user):
    type_into(user.row("wall", "traffic_surcharge").editor, "240")
    user.window.checker.stop()
    user.window.checker.search()
    user.window.checker.task.cancel_by_user()
    user.settle()
    assert user.window.checker.results.status == "incomplete"
    press(user.window.statusBar(), "Run the stopped slip-surface searches")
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
