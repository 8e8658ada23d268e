"""The simulation beside the seven tests of NCHRP 663 Table 8.1, for the validation page."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from copestone.core.engine.section import check_section
from copestone.core.engine.simulation.constants import CONSTANTS, FITTED
from copestone.core.engine.simulation.measured import FITTED_TESTS, Readings, measured, readings
from copestone.core.engine.simulation.outcome import simulate
from copestone.core.memo import remembered
from copestone.core.model.edits import put
from copestone.core.model.part import at
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units.registry import DEG, FT, IN, KSI, PSF

AIMS = {"force": 0.2, "top": 0.3}
_QUANTITIES = {
    "force": ("Force, kip", 1),
    "top": ("Top of the barrier, in", 2),
    "permanent": ("Top, permanent, in", 2),
    "base": ("Bottom of the coping, in", 2),
    "panel": ("Panel at layer 1, in", 2),
    "strip": ("Load on a strip, kip", 2),
}
# The meaning of each constant, its unit and that unit's size, and where a value that was not fitted comes from.
_CONSTANTS = {
    "bogie_stiffness": ("Crush stiffness of the bogie", "kip/ft", 1 / FT, ""),
    "pickup_stiffness": ("Crush stiffness of a pickup", "kip/ft", 1 / FT, ""),
    "soil_rate": ("J, the growth of the soil's resistance with speed", "s/ft", 1 / FT, ""),
    "spent_rotation": ("Rotation at which a hinge has lost all strength", "rad", 1, ""),
    "pullout_slip": ("Slip at which a layer reaches pullout", "in", IN, ""),
    "infill": ("Share of a gap that loose fill takes up", "", 1, ""),
    "overstrength": ("Actual over nominal strength of the concrete", "", 1, "Assumed"),
    "unloading": ("A vehicle's unloading over its loading stiffness", "", 1, "Assumed"),
    "front_share": ("Share of a pickup's mass that strikes first, at 25°", "", 1, "Assumed"),
    "tail_distance": ("A pickup's travel before its tail strikes", "ft", FT, "0.186 s in the TL-3 test (6.3.4)"),
    "pickup_height": ("Height of a pickup's force", "in", IN, "He for TL-3"),
    "bogie_height": ("Height of the bogie's force", "in", IN, "5.3"),
    "soil_shear": ("Shear strength of the soil around the slab", "psf", PSF, "The static test (3.2.3)"),
    "quake": ("Slip at which soil, dowels and panel reach their strength", "in", IN, "Assumed"),
    "lift_off": ("Rotation at which the heel lifts", "rad", 1, "The static test (3.2.3)"),
    "pullout_factor": ("Actual over AASHTO's pullout resistance of steel", "", 1, "F* of 3.0 (4.7), against 1.84"),
    "breaking_strain": ("Strain of a geosynthetic at its strength", "", 1, "Assumed; no test had one"),
    "soil_damping": ("Damping of the soil, over its stiffness", "s", 1, "Assumed"),
    "concrete_damping": ("Damping of the concrete, over its stiffness", "s", 1, "Assumed"),
}
_HOW = (
    "The simulation decides no check. Six of its constants were fitted to the three tests marked so, which were "
    "named before any test was run. The model's form, and the sizes assumed in place of the report's drawings, were "
    "revised several times on those three alone. The other four were then run as predictions, and met the aims of 20 "
    "% in force and 30 % at the top. The form was not changed after that, but the fit was run once more, on the same "
    "three, because it had not converged. The predictions are not blind: their measurements had been read, Stability "
    "2 is Stability 1 at a higher speed, and Bogie 2 and 4 differ from Bogie 3 mainly in their layers. No test of a "
    "pickup is a prediction. Each range below is the least and greatest result when the assumed sizes are changed, "
    "one at a time."
)
_MISSES = (
    "What the model misses. A barrier that broke sprang back by a third to a half in the tests, and by about an "
    "eighth in the model, so its permanent displacement is too large. The coping struck the panel in all four tests "
    "on the low wall, and does not in the model, whose 16 ft strips take too little load. Its second layer takes far "
    "more than was measured: as much as the first in the TL-3 test, against a third. In the stability tests its unit "
    "hardly slides. In Bogie 1 its weakest link is punching, while the barrier broke in bending. The pickup's "
    "measured force is from its accelerometer, which overstates the force of contact. Forces and loads are 50 ms "
    "means, and a mat's load is that of one wire."
)


class ValidationTable(NamedTuple):
    title: str
    caption: str
    heads: list[str]
    rows: list[list[str]]


class Assumption(NamedTuple):
    """`change` gives the section with that size moved down (−1) or up (+1). `tests` start their names so."""

    title: str
    amount: str
    tests: tuple[str, ...]
    change: Callable[[Section, int], Section]


def _by(amount: float, *paths: tuple[str, ...]) -> Callable[[Section, int], Section]:
    def change(section: Section, way: int) -> Section:
        for path in paths:
            section = put(section, path, at(section, path) + way * amount)
        return section

    return change


def _shifted(chosen: Callable[[float, float], bool], amount: float) -> Callable[[Section, int], Section]:
    """Moves the chosen corners of the coping and the slab up or down."""

    def change(section: Section, way: int) -> Section:
        assert section.moment_slab
        outlines: dict[str, Any] = {
            name: tuple((x, y + way * amount * chosen(x, y)) for x, y in getattr(section.moment_slab, name))
            for name in ("coping_outline", "slab_outline")
        }
        return section.but(moment_slab=section.moment_slab.but(**outlines))

    return change


def _panel_moved(section: Section, way: int) -> Section:
    return put(section, ("moment_slab", "panel_setback"), slab_shape(section).bearing.front + way * 0.5 * IN)


def _both(name: str) -> tuple[tuple[str, ...], ...]:
    return ("barrier", name), ("moment_slab", name)


_ALL, _LOST, _ON_A_WALL = ("",), ("Stability", "Bogie"), ("Bogie", "TL-3")
ASSUMPTIONS = (
    Assumption("Depth of the coping and slab", "± 1.5 in", _LOST, _shifted(lambda x, y: y < -10 * IN, 1.5 * IN)),
    Assumption("Depth of the recess", "± 2 in", _LOST, _shifted(lambda x, y: y == -18 * IN, 2 * IN)),
    Assumption("Spacing of the barrier's bars", "± 1 in", _LOST, _by(1 * IN, ("barrier", "vertical_bars", "spacing"))),
    Assumption("Cover", "± 0.5 in", _ALL, _by(0.5 * IN, *_both("cover"))),
    Assumption("Concrete strength", "± 1 ksi", _ALL, _by(1 * KSI, *_both("concrete_strength"))),
    Assumption("Friction angle under the slab", "± 5°", _ALL, _by(5 * DEG, ("moment_slab", "soil_friction_angle"))),
    Assumption("Place of the panel in the recess", "± 0.5 in", _ON_A_WALL, _panel_moved),
    Assumption("Height of the wall", "± 6 in", ("Bogie",), _by(6 * IN, ("wall", "height"))),
)


def run_test(section: Section, project: Project) -> Readings:
    return readings(simulate(section, check_section(section, project, searches=False)))


def _percent(share: float) -> str:
    return f"{100 * share:+z.0f} %".replace("-", "−")


def _rows(name: str, ours: Readings, varied: Sequence[Readings]) -> list[list[str]]:
    rows = []
    for key, (title, decimals) in _QUANTITIES.items():
        test, value = getattr(measured()[name], key), getattr(ours, key)
        if test is None or value is None:
            continue
        spread = [found for other in (ours, *varied) if (found := getattr(other, key)) is not None]
        aim = f"{'met' if abs(value / test - 1) <= AIMS[key] else 'MISSED'}" if key in AIMS else ""
        low, high, computed = (
            f"{number:z.{decimals}f}".replace("-", "−") for number in (min(spread), max(spread), value)
        )
        rows.append([title, f"{test:g}", computed, _percent(value / test - 1), f"{low} to {high}", aim])
    return rows


@remembered
def crash_test_tables(project: Project) -> tuple[ValidationTable, ...]:
    """`project` holds the designs of the seven tests."""
    tables, moved, met = [], {item.title: dict.fromkeys(_QUANTITIES, 0.0) for item in ASSUMPTIONS}, []
    for section in project.sections:
        name, ours, varied = section.name, run_test(section, project), []
        for item in ASSUMPTIONS:
            for way in (-1, 1) if name.startswith(item.tests) else ():
                varied.append(run_test(item.change(section, way), project))
                for key, most in moved[item.title].items():
                    if (test := getattr(measured()[name], key)) and getattr(varied[-1], key) is not None:
                        moved[item.title][key] = max(most, abs(getattr(varied[-1], key) - getattr(ours, key)) / test)
        role, rows = "fitted" if name in FITTED_TESTS else "predicted", _rows(name, ours, varied)
        heads = ["Value", "Measured", "Simulated", "Difference", "Range", "Aim"]
        tables.append(ValidationTable(f"{name}, {role}", " ".join(section.notes.split()), heads, rows))
        met.append(
            [name, role, *(f"{row[2]} / {row[1]}" for row in rows[:2]), *(f"{row[3]}, {row[5]}" for row in rows[:2])]
        )
    heads = ["Test", "Role", "Force, kip: ours / test", "Top, in: ours / test", "Force", "Top"]
    return (
        ValidationTable("The simulated impact: NCHRP 663 Table 8.1", f"{_HOW}\n\n{_MISSES}", heads, met),
        *tables,
        ValidationTable(
            "How far the assumed sizes move the simulation",
            "The greatest change in any test, as a share of the measured value. Where a barrier breaks, the assumed "
            "sizes move its top by more than the aim, so the agreement there owes something to chance.",
            ["Assumed size", "Force", "Top", "Permanent", "Coping", "Panel", "Strip"],
            [
                [f"{a.title}, {a.amount}", *(f"{100 * most:.0f} %" for most in moved[a.title].values())]
                for a in ASSUMPTIONS
            ],
        ),
        constants_table(),
    )


def constants_table() -> ValidationTable:
    rows = []
    for name, value in CONSTANTS._asdict().items():
        meaning, unit, size, source = _CONSTANTS[name]
        rows.append([meaning, f"{value / size:.3g} {unit}".rstrip(), "Fitted" if name in FITTED else source])
    caption = "They are the same for every section. The numbers in the sources are sections of NCHRP 663."
    return ValidationTable("The simulation's constants", caption, ["Constant", "Value", "Source"], rows)
