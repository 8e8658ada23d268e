"""Fixes and sizing for the facing in an earthquake, service bearing, overtopping, bare steel and slip surfaces."""

from copestone.core.design.fixes.section_fixes import fixes_for
from copestone.core.design.sizing.wall_sizing import size_wall
from copestone.core.engine.section import check_section
from copestone.core.model.edits import put
from copestone.core.model.wall import Flood
from copestone.core.storage.examples import example
from copestone.core.units.registry import FT, IN, PSF

PROJECT = example("barrier-on-a-wall")
SECTION = PROJECT.sections[0]
STRIP = PROJECT.products[0]


def offers(section, key, project=PROJECT, searches=False):
    """The words of each fix, once it is seen to work."""
    check = check_section(section, project, searches).checks[key]
    assert check.status != "pass"
    found = fixes_for(section, project, check.subject)
    for fix in found:
        after = check_section(fix.section, project, searches).checks.get(key)
        assert after is None or after.status == "pass"
    return " | ".join(fix.words.text("US") for fix in found)


def test_a_panel_that_bends_in_an_earthquake_gets_more_steel_or_more_layers():
    section = put(SECTION, ("wall", "panel", "steel_area"), 0.04 / FT)
    words = offers(section, "facing.seismic.bending")
    assert "Panel reinforcement" in words and "layers in the widest gaps" in words


def test_and_one_that_shears_gets_thicker():
    section = put(SECTION, ("wall", "panel", "effective_depth"), 0.75 * IN)
    assert "Panel thickness" in offers(section, "facing.seismic.shear")


def test_a_longer_base_lowers_the_service_pressure():
    pressure = check_section(SECTION, PROJECT, False).values["wall.service_pressure"].value
    section = put(SECTION, ("wall", "foundation", "allowable_bearing"), pressure - 100 * PSF)
    assert "Reinforcement length" in offers(section, "wall.service.bearing")


def test_a_wall_is_raised_above_a_flood():
    section = put(SECTION, ("wall", "design_flood"), Flood(level=15.8 * FT))
    assert offers(section, "wall.design_flood.overtopping").startswith("Raise the top of the wall, to a height of 16")


def test_bare_steel_of_unknown_loss_is_replaced_and_never_chosen():
    project = PROJECT.but(products=(STRIP.but(zinc=0.0, price=STRIP.price / 2), STRIP.but(name="Galvanized")))
    assert "“Galvanized” in place of" in offers(SECTION, "layers.5.static.rupture", project)
    section = put(
        put(put(SECTION, ("wall", "foundation"), None), ("wall", "retained_fill"), None), ("wall", "seismic"), None
    )
    assert {layer.product for layer in size_wall(section, project, frozenset(), lambda: None).wall.layers} == {
        "Galvanized"
    }


def test_a_surface_that_crosses_no_layer_says_so_and_is_fixed_by_one_across_it():
    section = put(SECTION, ("wall", "layers"), SECTION.wall.layers[1:])
    check = check_section(section, PROJECT).checks["wall.seismic.compound"]
    assert "crosses no layer" in check.reason.text("US")
    words = offers(section, check.id, searches=True)
    assert "Another layer at a depth" in words and "in every layer" not in words
