"""Design this wall, under each of the wall's loads and on each kind of ground."""

import pytest

from copestone.core.design.whole_wall.layout_fixes import layout_fixes
from copestone.core.design.whole_wall.wall_design import design_wall
from copestone.core.engine.layout.along import check_layout
from copestone.core.model.editions import EDITIONS
from copestone.core.model.edits import put
from copestone.core.model.ground import Stratum, StripLoad, TopFill
from copestone.core.model.layout import Layout, Zone
from copestone.core.model.wall import Flood, Toe
from copestone.core.storage.examples import WHOLE_WALL, example
from copestone.core.units.registry import DEG, FT, KIP, PCF, PSF

RAMP = example(WHOLE_WALL)
SECTION = RAMP.sections[0]
WALL = SECTION.wall
CASES = {
    "strip load": {"strip_loads": (StripLoad(load=4 * KIP / FT, distance=10 * FT, horizontal=0.3 * KIP / FT),)},
    "batter, kv and AASHTO": {"batter": 12 * DEG, "seismic": WALL.seismic.but(kv=0.1), "edition": [*EDITIONS][-1]},
    "strata": {"strata": (Stratum(depth=6 * FT, strength="undrained", cohesion=1200 * PSF),), "seismic": None},
    "bench and service bearing": {
        "toe": Toe(slope=18 * DEG, bench=6 * FT),
        "foundation": WALL.foundation.but(factored_bearing_resistance=8000 * PSF, allowable_bearing=2500 * PSF),
        "seismic": None,
    },
    "lightweight fill": {"top_fill": TopFill(), "reinforced_fill": WALL.reinforced_fill.but(unit_weight=65 * PCF)},
}


def walled(**changes):
    profile = tuple(tuple(value * FT for value in row) for row in ((0, 112, 100, 103), (30, 112.6, 100, 103)))
    layout = Layout(name="Wall", profile=profile, zones=(Zone(start=0.0, end=30 * FT, section=SECTION.name),))
    return RAMP.but(sections=(SECTION.but(wall=WALL.but(**changes)),), layouts=(layout,))


@pytest.mark.parametrize("case", CASES)
def test_the_designed_wall_passes(case):
    project = walled(**CASES[case])
    found = design_wall(project.layouts[0], project)
    assert {key: check.ratio for key, check in found.results.checks.items() if check.status != "pass"} == {}
    assert (found.layout.profile == project.layouts[0].profile) == (case == "strata")


def test_a_flood_over_the_wall_has_no_fix_along_it():
    project = walled(design_flood=Flood(level=13 * FT), seismic=None)
    check = check_layout(project.layouts[0], project, False).checks["wall.design_flood.overtopping"]
    assert layout_fixes(project, ("layouts", 0), check.subject) == []


def test_the_facing_is_fixed_along_a_wall():
    project = put(walled(), ("sections", 0, "wall", "panel", "steel_area"), 0.04 / FT)
    check = check_layout(project.layouts[0], project, False).checks["facing.seismic.bending"]
    found = layout_fixes(project, ("layouts", 0), check.subject)
    assert any(offer.fix.words.text("US").startswith("Panel reinforcement") for offer in found)
