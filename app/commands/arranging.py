"""Commands that take a few lengths: for joints, zones, the leveling pad, layers and stations."""

from PySide6.QtWidgets import QWidget

from copestone.app.dialogs.form_dialog import FormDialog, Quantity
from copestone.app.document import Document
from copestone.app.tasks import wait_for
from copestone.app.widgets import Menu
from copestone.core.design import increments
from copestone.core.design.layout import arrange
from copestone.core.engine.layout.panel_joints import facing_of
from copestone.core.errors import InputError
from copestone.core.units import dimensions as dim
from copestone.core.units.format import station


def _length(document: Document, inches: float, millimeters: float) -> Quantity:
    return Quantity(dim.LENGTH, document.system, increments.step(document.system, inches, millimeters))


def place_joints(parent: QWidget, document: Document) -> None:
    layout, project = document.layout, document.project
    assert layout
    intro = "Divides the length into the fewest, most nearly equal slabs. Slab joints line up with any precast units."
    dialog = FormDialog(parent, "Place joints", intro, "Place")
    fields = (
        dialog.add("From station", Quantity(dim.STATION, project.units, layout.start)),
        dialog.add("To station", Quantity(dim.STATION, project.units, layout.end)),
        dialog.add("Minimum slab length", _length(document, 240, 6000)),
        dialog.add("Maximum slab length", _length(document, 720, 18_000)),
    )

    def place() -> None:
        placed = arrange.place_joints(layout, project, *(field.value() for field in fields))
        document.put("Place joints", document.subject.path, placed)

    dialog.run(place)


def place_zones(parent: QWidget, document: Document) -> None:
    layout, project = document.layout, document.project
    assert layout
    names = [section.name for section in project.sections if section.wall]
    if not names:
        raise InputError("no section has a wall, so there is no reinforcement to step")
    intro = "Replaces the zones, so that the reinforcement length steps up and down with the wall height."
    dialog = FormDialog(parent, "Place zones", intro, "Place")
    section = dialog.add("Section", Menu(names, layout.zones[0].section if layout.zones else ""))
    step = dialog.add("Length increment", _length(document, 24, 500))

    def place() -> None:
        name, size = section.currentText(), step.value()
        placed = wait_for(
            dialog, "Placing zones…", lambda progress: arrange.place_zones(layout, project, name, size, progress)
        )
        document.put("Place zones", document.subject.path, placed)

    dialog.run(place)


def step_pad(parent: QWidget, document: Document) -> None:
    layout, project = document.layout, document.project
    assert layout
    intro = "Sets the leveling pad as high as the minimum embedment below the ground line allows."
    dialog = FormDialog(parent, "Step the leveling pad", intro, "Apply")
    step = dialog.add("Step height", _length(document, 30, 750))
    if layout.is_level:
        dialog.intro.say(f"{intro} It steps by the facing's course spacing, so that the courses stay level.")
        step.show_value(dim.LENGTH, facing_of(layout, project).course_spacing)
        step.setEnabled(False)
    path = document.subject.path
    dialog.run(lambda: document.put("Step the leveling pad", path, arrange.step_pad(layout, project, step.value())))


def generate_layers(parent: QWidget, document: Document) -> None:
    section, path, project = document.own_section, document.section_path, document.project
    assert section and section.wall and path
    if not project.products:
        raise InputError("layers need a product; add one from the Section menu")
    wall, top = section.wall, next(iter(section.wall.layers), None)
    dialog = FormDialog(parent, "Generate layers", "Replaces every layer, down to the leveling pad.", "Generate")
    product = dialog.add("Product", Menu([item.name for item in project.products], top.product if top else ""))
    first = dialog.add("Depth of top layer", _length(document, 36, 900))
    rise = dialog.add("Vertical spacing", _length(document, 30, 750))
    along = dialog.add("Horizontal spacing", _length(document, 30, 750))
    if top:
        first.show_value(dim.LENGTH, top.depth)
        rise.show_value(dim.LENGTH, wall.repeat_spacing if wall.layers[1:] else rise.value())
        along.show_value(dim.LENGTH, top.spacing or along.value())

    def is_steel() -> bool:
        return project.product(product.currentText()).is_steel

    def generate() -> None:
        spacing = along.value() if is_steel() else None
        filled = arrange.generate_layers(
            wall, project.product(product.currentText()), first.value(), rise.value(), spacing
        )
        document.put("Generate layers", (*path, "wall"), filled)

    along.setEnabled(is_steel())
    product.activated.connect(lambda: along.setEnabled(is_steel()))
    dialog.run(generate)


def open_station(parent: QWidget, document: Document) -> None:
    layout, system = document.layout, document.system
    assert layout
    dialog = FormDialog(
        parent, "Open a station", "Shows the section with the wall height and slab length at that station.", "Open"
    )
    field = dialog.add("Station", Quantity(dim.STATION, system, layout.start))
    field.selectAll()

    def go() -> None:
        if not layout.start <= field.value() <= layout.end:
            raise InputError(f"the wall runs from {station(layout.start, system)} to {station(layout.end, system)}")
        if not document.look_at_station(document.subject.path, field.value()):
            raise InputError("no zone covers that station")

    dialog.run(go)
