"""The library of products, soils, facing systems and agency rules, which serves every project."""

from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from copestone.app import library_file, settings
from copestone.app.adding import add_product
from copestone.app.dialogs import prompts
from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.document import Document
from copestone.app.tables import Listing
from copestone.app.widgets import Menu, PlainLabel, button, named, row
from copestone.core.engine.layout.panel_joints import facing_of
from copestone.core.errors import InputError
from copestone.core.model.facing import FacingSystem, shipped_facings
from copestone.core.model.materials import Product
from copestone.core.model.overrides import AgencySet, Overrides
from copestone.core.model.part import Part, Path, at, describe, entries
from copestone.core.model.reading import build
from copestone.core.storage.library import Library, LibraryEntry, NamedSoil, read_library, write_library

_SOILS = ("reinforced_fill", "retained_fill", "foundation")
_RULES = ("agency", "overrides")
_FILES = "Libraries (*.toml)"


def _is_shipped(entry: LibraryEntry) -> bool:
    return any(entry is facing for facing in shipped_facings())


def _kind(entry: LibraryEntry) -> str:
    if isinstance(entry, FacingSystem):
        return "standard facing" if _is_shipped(entry) else "facing"
    if isinstance(entry, AgencySet):
        return "agency rules"
    return entry.kind if isinstance(entry, Product) else "soil"


def _as_entry(part: Part, name: str) -> LibraryEntry:
    if isinstance(part, Overrides):
        part = AgencySet(overrides=part)
    if isinstance(part, AgencySet) and not any(entries(part.overrides)):
        raise InputError("enter at least one factor or limit before you save the set")
    if isinstance(part, Product | FacingSystem | AgencySet):
        return build(type(part), dict(part) | {"name": name}, False)
    return NamedSoil.of(name, part)


class LibraryDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, about: Path | None) -> None:
        super().__init__(parent, "Library", verb="")
        self.document = document
        self._entries: list[LibraryEntry] = []
        self.list, self.details = named(QListWidget(), "Library"), Listing()
        self.list.currentRowChanged.connect(self._describe)
        self.body.addLayout(row(self.list, self.details), 1)
        self._entry_buttons = (
            button("Use in the project", self.use),
            button("Remove", self.remove),
            button("Export…", self.export),
        )
        files = button("Import…", self.import_entries), button("Use another library file…", self._other_file)
        self.body.addLayout(row(*self._entry_buttons, None, *files))
        section, path = document.own_section, document.section_path
        soils = [(*path, "wall", name) for name in _SOILS if path and section and getattr(section.wall, name, None)]
        self._paths: list[Path] = [*(("products", index) for index in range(len(document.project.products))), *soils]
        self._paths += [(*path, name) for name in _RULES if path and getattr(section, name)]
        names = [describe(document.project, path).rpartition(" › ")[2] for path in self._paths]
        for index, layout in enumerate(document.project.layouts):
            self._paths.append(("layouts", index, "facing"))
            names.append(f"Facing of “{layout.name}”")
        self.own = Menu(names, shrinks=True)
        self.own.setAccessibleName("In the project")
        self.own.setCurrentIndex(self._paths.index(about) if about in self._paths else 0)
        self.own.currentIndexChanged.connect(self._name)
        self.name = named(QLineEdit(placeholderText="Name in the library"), "Name in the library")
        self.body.addWidget(
            PlainLabel(
                "Using a product adds it to the project. Using a soil or a facing replaces the one selected below. "
                "Agency rules go to the section on view.",
                "muted",
            )
        )
        self.body.addLayout(row(self.own, self.name, button("Save to the library", self.keep), grows=self.own))
        self.resize(720, 480)
        self._name()
        self._list()
        if about and about[-1] == "facing":
            self.list.setCurrentRow(len(self._entries) - len(shipped_facings()))
        if about and about[-1] in _RULES:
            self.list.setCurrentRow(next((i for i, entry in enumerate(self._entries) if type(entry) is AgencySet), 0))

    @property
    def _own(self) -> Path:
        if not self._paths:
            raise InputError("the project has no product, and the section on view has no soil and no rules of its own")
        return self._paths[self.own.currentIndex()]

    @property
    def _own_part(self) -> Part:
        project, path = self.document.project, self._own
        part: Part = facing_of(at(project, path[:2]), project) if path[-1] == "facing" else at(project, path)
        return part

    def _name(self) -> None:
        self.name.setText(getattr(self._own_part, "name", "") if self._paths else "")

    def _list(self) -> None:
        self.intro.say(
            f"What is saved here is available in every project. The library is the file {library_file.path()}"
        )
        self.list.clear()
        self._entries = list(shipped_facings())
        with self.explained():
            self._entries[:0] = library_file.read().everything
        self.list.addItems([f"{entry.name} ({_kind(entry)})" for entry in self._entries])
        self.list.setCurrentRow(0)
        self._describe()

    def _describe(self) -> None:
        index, system = self.list.currentRow(), self.document.system
        values = entries(self._entries[index]) if index >= 0 else ()
        self.details.fill(("Property", "Value"), [(f.spec.label, f.spec.show(v, system)) for _, f, v in values])
        use, remove, export = self._entry_buttons
        export.setEnabled(index >= 0)
        use.setEnabled(index >= 0)
        remove.setEnabled(index >= 0 and not _is_shipped(self._entries[index]))

    def _write(self, library: Library) -> None:
        library_file.write(library)
        self._list()

    def _take_in(self, new: list[LibraryEntry]) -> None:
        library = library_file.read()
        if lost := library.replaced_by(new):
            others = f", and {len(lost) - 1} more of these names" if lost[1:] else ""
            choice = "Replace them" if others else "Replace it"
            listed = "\n".join(entry.name for entry in lost) if others else ""
            prompts.ask(self, f"The library already has a “{lost[0].name}”{others}.", [choice, prompts.CANCEL], listed)
        self._write(library.with_entries(new))
        names = [(type(entry), entry.name) for entry in self._entries]
        self.list.setCurrentRow(names.index(key) if (key := (type(new[0]), new[0].name)) in names else 0)

    def keep(self) -> None:
        with self.explained():
            self._take_in([_as_entry(self._own_part, self.name.text())])

    def export(self) -> None:
        """The file is a library of one entry."""
        entry = self._entries[self.list.currentRow()]
        with self.explained():
            path = prompts.file_to_save(self, "Export from the library", entry.name, {".toml": "Library"})
            if path.resolve() == library_file.path().resolve():
                raise InputError("that is the library itself, whose other entries would be lost; choose another name")
            write_library(Library().with_entry(entry), path)

    def import_entries(self) -> None:
        with self.explained():
            path = prompts.file_to_open(self, "Import into the library", _FILES)
            if not (new := read_library(path).everything):
                raise InputError("it holds no products, soils, facing systems or agency rules", path.name)
            self._take_in(new)

    def remove(self) -> None:
        entry = self._entries[self.list.currentRow()]
        with self.explained():
            prompts.ask(
                self, f"Removing “{entry.name}” from the library cannot be undone.", ["Remove it", prompts.CANCEL]
            )
            self._write(library_file.read().without(entry))

    def use(self) -> None:
        entry, document = self._entries[self.list.currentRow()], self.document
        with self.explained():
            if isinstance(entry, Product):
                add_product(document, entry)
            elif isinstance(entry, AgencySet):
                if not document.section_path:
                    raise InputError("open the section that these rules are for")
                document.put(f"Use “{entry.name}”", (*document.section_path, "agency"), entry)
            elif isinstance(entry, FacingSystem):
                if not self._paths or self._own[-1] != "facing":
                    raise InputError("in the list below, select the layout whose facing it replaces")
                document.put(f"Use “{entry.name}”", self._own, entry)
            elif self._own[-1] in _SOILS:
                document.put(f"Use “{entry.name}”", self._own, entry.as_a(type(at(document.project, self._own))))
            else:
                raise InputError("in the list below, select the soil to replace")
            self.done(1)

    def _other_file(self) -> None:
        with self.explained():
            path = prompts.file_to_open(self, "Library file", _FILES)
            read_library(path)
            settings.stored().setValue("library", str(path))
            self._list()


def show_library(parent: QWidget, document: Document, about: Path | None = None) -> None:
    LibraryDialog(parent, document, about).run()
