"""Builds the menu bar, and keeps it up to date with what is selected."""

from copestone.app.frame import Frame
from copestone.app.menus import buttons, drafting, engineering, general
from copestone.app.menus.registry import Commands


class Menus(Commands):
    def __init__(self, window: Frame) -> None:
        super().__init__(window)
        bar = window.menuBar()
        general.fill_file_menu(self, bar.addMenu("&File"))
        general.fill_edit_menu(self, bar.addMenu("&Edit"))
        general.fill_view_menu(self, bar.addMenu("&View"))
        engineering.fill_section_menu(self, bar.addMenu("&Section"))
        drafting.fill_draw_menu(self, bar.addMenu("D&raw"))
        engineering.fill_layout_menu(self, bar.addMenu("&Layout"))
        engineering.fill_design_menu(self, bar.addMenu("&Design"))
        general.fill_help_menu(self, bar.addMenu("&Help"))
        buttons.add_tool_bars(self)
        buttons.add_form_buttons(self)
        self.document.settled.connect(self._update)
        self.document.selected.connect(self.update_enabled)
        window.views.currentChanged.connect(self._update)

    def _update(self) -> None:
        self.update_enabled()
        self.actions[self.document.system].setChecked(True)
        kind = self.document.focus.kind.removesuffix("s") or "project"
        for verb, text in (
            ("Duplicate", "&Duplicate the {}"),
            ("Rename", "Re&name the {}…"),
            ("Delete", "De&lete the {}"),
        ):
            self.actions[verb].setText(text.format(kind))
        self.actions[self.window.views.name].setChecked(True)
