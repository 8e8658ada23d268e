from user import answering, press

from copestone.app.document import Focus
from copestone.core.engine.layout.columns import columns_of
from copestone.core.model.facing import shipped_facings


def test_a_facing_comes_from_the_library_and_a_run_is_typed(start):
    user = start("ramp-wall")
    document = user.document
    document.put("", ("layouts", 0), document.layout.but(facing=None, runs=(), obstructions=()))
    fold = user.window.properties.fold(("facing",))
    fold.check_box.click()

    def use_the_wide_panel(dialog):
        dialog.list.setCurrentRow(1)
        press(dialog, "Use in the project")

    answering(lambda: press(fold, "Library…"), use_the_wide_panel)
    assert document.layout.facing == shipped_facings()[1]

    runs = user.table("runs")
    runs.add_button.click()
    user.type_cell(runs, 0, 3, "12, 8")
    first = columns_of(document.layout, document.project)[0]
    assert (first.width, [course.count for course in first.courses[:3]]) == (120, [12, 8, 8])
    user.table("obstructions").add_button.click()
    assert any(course.skews for column in columns_of(document.layout, document.project) for course in column.courses)


def test_a_layer_is_typed_in_strips_per_panel(start):
    user = start("ramp-wall")
    user.document.look_at(Focus(("sections", 0)))
    table = user.table("wall", "layers")
    user.type_cell(table, 1, 3, "3")
    assert user.document.section.wall.layers[1].spacing == 20
    assert [table.model.index(1, column).data() for column in (2, 3)] == ["1'-8\"", "3"]
