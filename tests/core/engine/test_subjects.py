"""A check's id follows from its fields, and nothing takes it apart again."""

import ast
import re
from pathlib import Path

import pytest

from copestone.core.engine import load_path, section
from copestone.core.engine.components import CHECK_FLOOD, DESIGN_FLOOD, END, IMPACT, INTERIOR, STATIC
from copestone.core.engine.concrete import anchorage, footing
from copestone.core.engine.concrete.barrier import strength
from copestone.core.engine.concrete.coping import bending
from copestone.core.engine.concrete.deck import overhang
from copestone.core.engine.concrete.deck.bolted import shear_key, unit
from copestone.core.engine.wall import external, impact, layers, seismic, seismic_layers, slip
from copestone.core.engine.wall.cases import layer_subject
from copestone.core.storage.examples import example

ROOT = Path(__file__).parents[3]
RELEASED = {
    "barrier.interior": strength.YIELD_LINE.at(INTERIOR),
    "barrier.end.punching": strength.PUNCHING.at(END),
    "barrier.end.base_shear": strength.BASE_JOINT.at(END),
    "barrier.end.drawn": strength.DRAWN_YIELD_LINE.at(END),
    "barrier.end.development": strength.END_DEVELOPMENT,
    "barrier.least_steel": strength.MINIMUM_STEEL,
    "slab.bending": bending.SLAB_BENDING,
    "slab.interior.barrier_moment": bending.BARRIER_MOMENT.at(INTERIOR),
    "deck.end.face": overhang.COLLISION.at(END),
    "footing.interior.anchorage": anchorage.IN_FOOTING.at(INTERIOR),
    "footing.end.torsion": footing.TORSION.at(END),
    "anchors": unit.ANCHORS,
    "anchors.end.heel": unit.HEEL.at(END),
    "shear_key.grout": shear_key.GROUT_SHEAR,
    "path": load_path.COMPLETE,
    "path.external_stability": load_path.NO_SOILS,
    "section": section.PARTS,
    "wall.sliding": external.SLIDING.under(STATIC),
    "wall.design_flood.scour": external.SCOUR.under(DESIGN_FLOOD),
    "wall.check_flood.global": slip.GLOBAL.under(CHECK_FLOOD),
    "wall.seismic.bearing": seismic.BEARING,
    "wall.seismic.displacement": seismic.DISPLACEMENT,
    "facing.seismic.toppling": seismic_layers.TOPPLING,
    "layers": layers.NO_LAYERS,
    "layers.clearance": impact.CLEAR,
    "layers.1.static.rupture": layer_subject(1, STATIC, "rupture"),
    "layers.12.impact.pullout": layer_subject(12, IMPACT, "pullout"),
}
_AN_ID = re.compile(r"(.*\.)?(id|check_id|chosen)")
_TEXT_METHODS = {name for name in dir(str) if not name.startswith("_")}


@pytest.mark.parametrize("released", RELEASED)
def test_a_derived_id_is_the_released_one(released):
    assert RELEASED[released].id == released


def parsed_ids(source):
    """The lines on which an id is split, sliced or searched, or compared with written text."""
    for node in ast.walk(ast.parse(source)):
        suspects = []
        if (isinstance(node, ast.Attribute) and node.attr in _TEXT_METHODS) or (
            isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Slice)
        ):
            suspects = [node.value]
        elif isinstance(node, ast.Compare):
            sides = [node.left, *node.comparators]
            items = [item for side in sides for item in getattr(side, "elts", [side])]
            if any(isinstance(item, ast.Constant) and isinstance(item.value, str) for item in items):
                suspects = sides
        if any(_AN_ID.fullmatch(ast.unparse(suspect)) for suspect in suspects):
            yield node.lineno


@pytest.mark.parametrize(
    "source", ["check.id.split('.')", "check_id[:4]", "'end' in check.id", "check.id in ('a', 'b')"]
)
def test_the_scan_sees_an_id_taken_apart(source):
    assert list(parsed_ids(source)) == [1]


def test_no_source_file_takes_an_id_apart():
    files = [path for folder in ("core", "app") for path in (ROOT / folder).rglob("*.py")]
    assert files
    assert [f"{path}:{line}" for path in files for line in parsed_ids(path.read_text(encoding="utf-8"))] == []


def test_the_concrete_is_listed_first_and_then_the_wall_by_limit_state():
    project = example("barrier-on-a-wall")
    groups = list(section.check_section(project.sections[0], project).groups())
    assert groups[:3] == ["Moment slab", "Barrier", "Coping and slab strength"]
    assert [group for group in groups if "stability" in group][:3] == [
        "External stability (Strength I)",
        "Internal stability (Strength I)",
        "Internal stability (Extreme Event II)",
    ]
