"""AASHTO's ninth edition against GEC 11, and an agency's own factors, worked by hand in pounds and feet."""

import math

import pytest
from hand_wall import PLAIN, WALL

from copestone.core.engine.loads import loads_for
from copestone.core.engine.wall.seismic_thrust import mononobe_okabe
from copestone.core.model.bar_sizes import BAR_SIZES
from copestone.core.model.editions import EDITIONS, DevelopmentMethod
from copestone.core.model.materials import KINDS
from copestone.core.model.overrides import Overrides
from copestone.core.model.part import fields
from copestone.core.sketch.rebar.development import Setting, development
from copestone.core.units.registry import DEG, FT, PLF

NINTH = PLAIN | {"edition": "AASHTO 9"}


@pytest.mark.parametrize("edition", EDITIONS.values(), ids=EDITIONS)
def test_an_edition_names_known_values_and_marks_their_sources(edition):
    assert set(edition.reinforcement) == set(KINDS)
    for table in (*edition.tables, *(table for tables in edition.reinforcement.values() for table in tables)):
        assert table.values.keys() <= fields(Overrides).keys()
        assert table.source[-1] in "†‡" or table.source.startswith("GEC 11, 7.")


@pytest.mark.parametrize(
    ("changes", "on_soil", "on_rock"),
    [({}, 1 / 4, 3 / 8), ({"eccentricity_limit": "later AASHTO"}, 1 / 3, 0.45), (NINTH, 1 / 3, 0.45)],
)
def test_the_limits_of_eccentricity(checked, changes, on_soil, on_rock):
    for rock, share in ((False, on_soil), (True, on_rock)):
        check = checked(WALL, wall=changes | {"foundation": {"rock": rock}}).checks["wall.eccentricity"]
        assert check.capacity == pytest.approx(share * 13 * FT)


@pytest.mark.parametrize(("site", "moves", "k"), [("C", False, 0.24), ("C", True, 0.12), ("B", False, 0.24)])
def test_kh(checked, site, moves, k):
    values = checked(WALL, wall=NINTH | {"seismic": {"site_class": site, "movement_accepted": moves}}).values
    assert (values["seismic.kmax"].value, values["seismic.kav"].value) == pytest.approx((k, k))


@pytest.mark.parametrize(("pga", "k"), [(0.05, 0.06), (0.2, 0.24)])
def test_the_worse_of_the_two_combinations_governs(checked, pga, k):
    checks = checked(WALL, wall=NINTH | {"seismic": {"pga": pga}}).checks
    coefficient, weight = mononobe_okabe(30 * DEG, 30 * DEG, math.atan(k), 0), 125 * 15 * 13
    whole, inertia, traffic = 0.5 * coefficient * 120 * 15**2, k * 125 * 15 * 7.5, 0.5 * 250 * coefficient * 15
    sliding, offsets = [], []
    for thrust, push in ((whole, inertia / 2), (max(whole / 2, 0.5 * 120 * 15**2 / 3), inertia)):
        driving, down = thrust * math.cos(30 * DEG) + push + traffic, weight + thrust / 2
        sliding.append(driving / (down * math.tan(33 * DEG)))
        offsets.append((driving * 7.5 - thrust / 2 * 6.5) / down)
    assert checks["wall.seismic.sliding"].ratio == pytest.approx(max(sliding))
    assert checks["wall.seismic.eccentricity"].demand / FT == pytest.approx(max(offsets))


def test_a_wall_whose_kh_is_halved_may_not_slide(checked):
    site = {"pga": 0.6, "movement_accepted": True}
    checks = checked(WALL, wall=NINTH | {"seismic": site, "foundation": {"friction_angle": "15 deg"}}).checks
    assert checks["wall.seismic.sliding"].status == "fail"
    assert "wall.seismic.displacement" not in checks


def test_gec_11_says_that_it_does_not_halve(checked):
    warnings = checked(WALL, wall={"seismic": {"movement_accepted": True}}).warnings
    assert any("does not halve" in warning.text("US") for warning in warnings)


def test_permanent_loads_and_bearing_in_an_earthquake(checked):
    checks = checked(WALL, wall=NINTH | {"foundation": {"factored_bearing_resistance": "6.5 ksf"}}).checks
    assert checks["wall.seismic.bearing"].capacity == pytest.approx(checks["wall.bearing"].capacity / 0.65 * 0.9)
    inertia = 0.24 * 125 * 4.5 * 15 * 0.75 / 5 * PLF * 20
    expected = checks["layers.3.static.rupture"].demand / 1.35 + inertia
    assert checks["layers.3.seismic.rupture"].demand == pytest.approx(expected)


def test_the_factors_of_a_geosynthetic(checked):
    old, new = (checked("block-wall", wall={"edition": name}).checks for name in EDITIONS)
    factors = {
        "static.rupture": 0.8 / 0.9,
        "static.pullout": 0.7 / 0.9,
        "seismic.rupture": 1 / 1.2,
        "seismic.pullout": 1 / 1.2,
    }
    found = {key: new[f"layers.2.{key}"].capacity / old[f"layers.2.{key}"].capacity for key in factors}
    assert found == pytest.approx(factors)


def test_the_development_lengths():
    setting, bar = Setting(4, 60, 2, method=DevelopmentMethod.AASHTO_LRFD.value), BAR_SIZES["#6"]
    straight = 2.4 * 0.75 * 60 / 2
    assert development(bar, 8, setting).length == pytest.approx(straight * 0.4)
    assert development(bar, 3, setting).length == pytest.approx(straight * 0.75 / 1.5)
    assert development(bar, 8, setting._replace(top=True)).length == pytest.approx(straight * 0.4 * 1.3)
    assert development(bar, 8, setting._replace(epoxy=True)).length == pytest.approx(straight * 0.4 * 1.5)
    assert development(bar, 8, setting, "hooked").length == pytest.approx(38 * 0.75 * 60 / (60 * 2) * 0.8)


@pytest.mark.parametrize("changes", [{"wall": NINTH}, {"barrier": {"development": "AASHTO LRFD 9th"}}])
def test_the_slab_takes_its_development_lengths_from_the_edition_or_the_barrier(checked, changes):
    assert checked(WALL, **changes).checks["slab.development"].demand == pytest.approx(2.4 * 0.75 * 30 * 0.4 * 1.3)


def test_an_agency_is_laid_over_the_edition_and_the_section_over_both(design, checked):
    rules = {
        "minimum_length_ratio": 0.9,
        "bearing_factor": 0.5,
        "static_pullout_factor": 0.6,
        "minimum_embedment": "3 ft",
    }
    changes = {
        "agency": {"name": "State DOT", "overrides": rules},
        "overrides": {"bearing_factor": 0.55},
        "wall": NINTH,
    }
    results, plain = checked(WALL, **changes), checked(WALL, wall=NINTH).checks
    assert results.checks["wall.least_length"].demand == pytest.approx(13.5 * FT)
    assert results.checks["wall.embedment"].demand == pytest.approx(3 * FT)
    for key, change in (("wall.bearing", 0.55 / 0.65), ("layers.1.static.pullout", 0.6 / 0.9)):
        assert results.checks[key].capacity == pytest.approx(plain[key].capacity * change)
    assert any("State DOT" in note.text("US") for note in results.assumptions)
    replaced = loads_for(design(WALL, **changes).sections[0]).replaced
    assert (set(replaced), replaced["bearing_factor"].value) == (set(rules), 0.65)
