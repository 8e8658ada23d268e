import pytest
from fixtures.parallel_ramp import parallel_ramp

from copestone.core.design.fixes.station_fixes import station_fixes
from copestone.core.engine.layout.along import Along, check_layout, full_place
from copestone.core.engine.layout.places import section_at
from copestone.core.engine.section import check_section
from copestone.core.model.edits import put
from copestone.core.units.registry import FT

LAYOUT = ("layouts", 0)


def offers(path, value, key=None):
    project = put(parallel_ramp(), path, value)
    results = check_layout(project.layouts[0], project, searches=False)
    key = key or results.governing.id
    assert results.checks[key].status == "fail"
    place = full_place(project.layouts[0], results.detail(Along).places[key])
    found = station_fixes(project, LAYOUT, place, results.checks[key].subject)
    for fix, changed, there, _ in found:
        check = check_section(section_at(there, changed), changed, searches=False).checks[key]
        assert check.status == "pass" and fix.ratio == pytest.approx(check.ratio)
    return project, found


def test_short_reinforcement_is_lengthened_in_its_zone_alone():
    project, (offer,) = offers((*LAYOUT, "zones", 2, "reinforcement_length"), 16 * FT, "wall.least_length")
    assert offer.project.sections == project.sections
    # 0.7 of 24.5 ft is 17.15 ft.
    assert [zone.reinforcement_length / FT for zone in offer.project.layouts[0].zones] == [13, 16, 17.5]


def test_a_repeated_layer_is_fixed_in_the_sections_last_layer():
    project, (offer, *_) = offers(("products", 0, "connection_strength"), 9.0)
    before, after = (item.sections[0].wall for item in (project, offer.project))
    assert after.but(layers=after.layers[:-1]) == before.but(layers=before.layers[:-1])
    assert after.layers[-1].spacing < before.layers[-1].spacing
    assert "from layer 5 down" in offer.fix.words.text("US")


def test_a_slab_length_is_not_offered_where_the_joints_set_it():
    project, found = offers((*LAYOUT, "joints", 0), 1020 * FT, "slab.overturning")
    assert found and all(offer.project.layouts == project.layouts for offer in found)
    assert not any("Slab length" in offer.fix.words.text("US") for offer in found)


def test_a_fix_in_a_long_zone_keeps_the_length_that_a_layer_needs_in_a_short_one():
    project = put(parallel_ramp(), ("sections", 0, "wall", "layers", 0, "length"), 15 * FT)
    project = put(project, ("products", 0, "connection_strength"), 9.0)
    results = check_layout(project.layouts[0], project, searches=False)
    place = full_place(project.layouts[0], results.detail(Along).places[results.governing.id])
    assert place.reinforcement_length > 15 * FT
    offer = station_fixes(project, LAYOUT, place, results.governing.subject)[0]
    assert offer.project.sections[0].wall.layers[0].length == 15 * FT
