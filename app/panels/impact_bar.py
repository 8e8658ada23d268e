"""Under the impact response's plots: the vehicle, the peak values, and the controls that play the motion."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QSlider, QWidget

from copestone.app.checker import Checker
from copestone.app.document import Document
from copestone.app.widgets import Menu, PlainLabel, Readout, button, column, named, row
from copestone.core.calc.steps import Message
from copestone.core.engine.dynamics.response import Response
from copestone.core.engine.simulation.limits import beyond_the_tests
from copestone.core.engine.simulation.outcome import Simulation
from copestone.core.engine.simulation.report import SIMULATED, peak_words
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.figures.cross_section.in_motion import MAGNIFICATIONS, fitting_magnification, moved_section
from copestone.core.figures.cross_section.section import moving_outline
from copestone.core.figures.diagrams.impact_plots import duration
from copestone.core.figures.drawing.marks import Mark
from copestone.core.model.dynamics import Dynamics, Pulse, standard_vehicles
from copestone.core.units import dimensions as dim
from copestone.core.units.format import quantity

_FRAMES = 200
_CHOOSE, _OWN, _PULSE, _HISTORY = "Choose a vehicle…", "Your own vehicle", "A force pulse", "The force history"
_SIMULATED, _RIGID, _FIT = "Simulated", "Rigid body", "Auto"
_TIMES = {f"× {times}": times for times in MAGNIFICATIONS}


class ImpactBar(QWidget):
    """`moved` gives the marks of the section in motion, and the time. At rest they are () and None."""

    moved = Signal(object, object)
    model_chosen = Signal()

    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__()
        self.document, self.checker = document, checker
        self.load = named(Menu(), "Vehicle")
        self.load.setToolTip("What strikes the barrier. Its weight, speed and angle are under Properties.")
        self.load.activated.connect(self._choose_load)
        self.model = named(Menu((_SIMULATED, _RIGID)), "Model")
        self.model.setToolTip("The rigid body of NCHRP 663 takes the pulse or the force history, and never a vehicle.")
        self.model.activated.connect(self.model_chosen)
        self.time = named(QSlider(Qt.Orientation.Horizontal), "Time")
        self.time.setMaximum(_FRAMES)
        self.time.valueChanged.connect(self.show_motion)
        self.magnification = named(Menu((_FIT, *_TIMES)), "Magnification")
        self.magnification.setToolTip("How much the motion is magnified on the section. Auto suits its size.")
        self.magnification.activated.connect(self.show_motion)
        self.clock = PlainLabel(wrap=False)
        self.clock.setFixedWidth(self.fontMetrics().horizontalAdvance("0.0000 s, × 100"))
        self.peaks = Readout("ink")
        self._said: tuple[object, ...] = ()
        self._playing = QTimer(self, interval=20)
        self._playing.timeout.connect(self._advance)
        self.play = button("Play", self._play)
        self.play.setFixedWidth(self.fontMetrics().horizontalAdvance("Pause") + 20)
        controls = (self.load, self.model, self.play, self.time, self.clock, self.magnification)
        self.setLayout(column(self.peaks, row(*controls, grows=self.time, margin=2), gap=0))

    @property
    def shows_rigid_body(self) -> bool:
        return self.model.currentText() == _RIGID and Response in self.checker.results.details

    def refresh(self) -> None:
        results, section = self.checker.results, self.document.section
        run, dynamics = results.detail(Simulation), section.dynamics if section else None
        if self.document.dragging:
            self.rest()
        else:
            self._offer_loads(dynamics or Dynamics())
            self.model.setVisible(Response in results.details)
            for control in (self.play, self.time, self.magnification):
                control.setEnabled(bool(run) or self.shows_rigid_body)
        if run:
            if (run, self.document.system) != self._said:
                self.peaks.say(
                    peak_words(run).text(self.document.system), "incomplete" if beyond_the_tests(run) else "ink"
                )
        elif finding := results.findings.get(SIMULATED.id):
            said = " ".join(step.text(self.document.system) for step in finding.steps if isinstance(step, Message))
            self.peaks.say(f"Not simulated. {said}", "incomplete")
        else:
            self.peaks.say("")
        self._said = run, self.document.system
        self.show_motion()

    def _offer_loads(self, dynamics: Dynamics) -> None:
        force = _HISTORY if dynamics.history else _PULSE
        if dynamics.vehicle:
            chosen = next(
                (name for name, known in standard_vehicles().items() if known.is_like(dynamics.vehicle)), _OWN
            )
        else:
            chosen = force if dynamics.history or dynamics.pulse else _CHOOSE
        options = [*standard_vehicles(), force]
        self.load.offer(options if chosen in options else [chosen, *options], chosen)

    def _choose_load(self) -> None:
        name, section, path = self.load.currentText(), self.document.section, self.document.section_path
        if not (section and path) or name in (_CHOOSE, _OWN):
            return
        dynamics = (section.dynamics or Dynamics()).but(vehicle=standard_vehicles().get(name))
        if name == _PULSE and not dynamics.pulse:
            dynamics = dynamics.but(pulse=Pulse())
        self.model.setCurrentText(_SIMULATED)
        self.document.put("Choose what strikes the barrier", (*path, "dynamics"), dynamics)
        self.model_chosen.emit()

    def rest(self) -> None:
        self._stop()
        self.time.setValue(0)

    def show_motion(self) -> None:
        results, system, share = self.checker.results, self.document.system, self.time.value() / _FRAMES
        run, body, rigid = results.detail(Simulation), results.detail(SlabBody), results.detail(Response)
        magnify, marks, time = _TIMES.get(self.magnification.currentText()), tuple[Mark, ...](), None
        if share and self.shows_rigid_body and body and rigid:
            magnify, start = magnify or 5, rigid.sliding.time[0]
            time = start + (max(rigid.sliding.time[-1], rigid.rocking.time[-1]) - start) * share
            marks = (moving_outline(body, rigid, time, magnify),)
        elif share and run:
            magnify, step = magnify or fitting_magnification(run), round((duration(run) - 1) * share)
            marks, time = moved_section(run, step, magnify, system), float(run.time[step])
        self.clock.setText("" if time is None else f"{quantity(round(time, 3), dim.TIME, system)}, × {magnify}")
        self.moved.emit(marks, time)

    def _play(self) -> None:
        if self._playing.isActive():
            self._stop()
            return
        if self.time.value() == _FRAMES:
            self.time.setValue(0)
        self.play.setText("Pause")
        self._playing.start()

    def _stop(self) -> None:
        self._playing.stop()
        self.play.setText("Play")

    def _advance(self) -> None:
        self.time.setValue(self.time.value() + 1)
        if self.time.value() == _FRAMES or self.time.isSliderDown():
            self._stop()
