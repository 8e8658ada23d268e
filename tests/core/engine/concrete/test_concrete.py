"""Flexure, yield lines and the supports, against published tables and work by hand."""

import csv
import math
import random
from pathlib import Path

import pytest
from scipy.optimize import brentq, minimize_scalar

from copestone.core.engine.components import INTERIOR
from copestone.core.engine.concrete import flexure, panel
from copestone.core.engine.concrete.barrier import yield_lines
from copestone.core.engine.concrete.barrier.yield_lines import YieldLines
from copestone.core.engine.concrete.flexure import Steel
from copestone.core.engine.section import check_section
from copestone.core.model.bars import LongitudinalBars, VerticalBars
from copestone.core.report.validation import case_project
from copestone.core.units.registry import FT, PLF

TABLE_A1 = Path(__file__).with_name("mwrsf-table-a1.csv")


def test_every_row_of_mwrsf_table_a1():
    project = case_project("mwrsf-190")
    tested = project.sections[0].but(footing=None, pier=None)
    rows = list(csv.DictReader(TABLE_A1.read_text(encoding="utf-8").splitlines()[1:]))
    assert len(rows) == 845
    for row in rows:
        parapet = tested.barrier.but(
            shape=tested.barrier.shape.but(top_width=float(row["width_in"])),
            vertical_bars=VerticalBars(
                size=f"#{row['stirrup_size']}", spacing=float(row["stirrup_spacing_in"]), cut_length=85.0
            ),
            end_vertical_bars=None,
            longitudinal_bars=LongitudinalBars(size=f"#{row['long_size']}", count=int(row["long_count"])),
        )
        results = check_section(tested.but(barrier=parapet), project)
        ours = {
            "factored_capacity_kip": results.checks["barrier.interior"].capacity,
            "critical_length_ft": results.values["barrier.interior.critical_length"].value / FT,
            "steel_lb_per_ft": results.values["barrier.steel_weight"].value / PLF,
            "concrete_yd3_per_ft": results.values["barrier.concrete_volume"].value * FT / 36**3,
            "cost_usd_per_ft": results.values["barrier.cost"].value * FT,
        }
        assert ours == pytest.approx({key: float(row[key]) for key in ours}, rel=0.012), row


@pytest.mark.parametrize("seed", range(40))
def test_flexure_agrees_with_a_search_for_equilibrium(seed):
    dice = random.Random(seed)
    width, depth, strength = dice.uniform(6, 40), dice.uniform(5, 24), dice.uniform(2.5, 10)
    bars = tuple(
        Steel(dice.uniform(0.1, 3), dice.uniform(0.1, 0.9) * depth, dice.choice([20, 60, 100]), 1.0)
        for _ in range(dice.randint(1, 6))
    )
    tension = dice.choice([0, 0.3]) * sum(bar.area * bar.limit for bar in bars)
    beta = min(0.85, max(0.65, 1.05 - 0.05 * strength))

    def forces(axis):
        steel = [(bar.area * min(max(87 * (bar.depth / axis - 1), -bar.limit), bar.limit), bar.depth) for bar in bars]
        inside = [min(max(beta * axis - bar.depth + 0.5, 0), 1) for bar in bars]
        displaced = [(0.85 * strength * bar.area * part, bar.depth) for bar, part in zip(bars, inside, strict=True)]
        return [*steel, *displaced, (-0.85 * strength * width * beta * axis, beta * axis / 2)]

    axis = brentq(lambda axis: sum(force for force, _ in forces(axis)) - tension, 1e-9, depth)
    moment = sum(force * (at - depth / 2) for force, at in forces(axis))
    assert flexure.bending(width, bars, strength, tension, depth)[:2] == pytest.approx((moment, axis))


@pytest.mark.parametrize("k", [8, 1])
def test_the_critical_length_gives_the_least_resistance(k):
    rest = (48.0, k, 32.0, 100.0, 260.0, 12.0)
    least = minimize_scalar(lambda length: yield_lines.resistance(length, *rest), bounds=(25, 400), method="bounded")
    assert yield_lines.critical_length(*rest) == pytest.approx(least.x, rel=1e-5)


def test_a_typed_wall_moment_per_length_is_multiplied_by_the_height(checked):
    def capacity(wall):
        typed = {"moments": {"wall": wall, "cantilever": "12 kip*ft/ft"}}
        return checked("bridge-deck", barrier=typed).checks["barrier.interior"].capacity

    assert capacity("9 kip*ft/ft") == pytest.approx(capacity("24 kip*ft"))


def test_a_safety_shape_hinges_above_its_toe(checked):
    failure = checked("bridge-deck").detail(YieldLines).of(INTERIOR)
    assert {0, 3, 13} < {mechanism.hinge for mechanism in failure.tried}
    assert failure.mechanism.resistance == min(mechanism.resistance for mechanism in failure.tried)
    assert failure.mechanism.hinge > 0


def test_a_hinge_that_passes_a_longitudinal_bar_makes_no_jump(checked):
    def above_the_reveal(cover):
        bars = {"cover": cover, "vertical_bars": {"size": "#6"}, "longitudinal_bars": {"size": "#4", "count": 6}}
        tried = checked("bridge-deck", barrier=bars).detail(YieldLines).of(INTERIOR).tried
        return next(mechanism.wall for mechanism in tried if mechanism.hinge == 3)

    # With 2 in of cover the lowest bars lie at the 3 in reveal exactly.
    assert above_the_reveal("1.98 in") == pytest.approx(above_the_reveal("2.02 in"), rel=0.01)


def test_the_cantilever_moment_is_no_more_than_the_cut_at_the_hinge(checked):
    values = checked("pier-protection", barrier={"vertical_bars": {"embedment": "5 in", "hooked": False}}).values
    assert values["barrier.interior.hinge_level"].value == 0
    cantilever, base = (values[f"barrier.interior.{name}_moment"].value for name in ("cantilever", "base"))
    assert cantilever == pytest.approx(base, rel=1e-4)


def test_at_an_end_the_lower_longitudinal_bars_are_not_yet_developed(checked):
    checks = checked("pier-protection", barrier={"longitudinal_bars": {"size": "#7"}}).checks
    assert 0.8 < checks["barrier.end.development"].capacity / checks["barrier.end"].capacity < 0.97


def test_a_short_embedment_gives_the_base_its_share_of_the_yield_stress(checked):
    def base_moment(**bars):
        results = checked("pier-protection", barrier={"vertical_bars": {"faces": "traffic", **bars}})
        return results.values["barrier.interior.base_moment"].value

    def by_hand(stress):
        pull = 0.31 / 18 * stress
        return pull * (9 - 1.5 - 0.625 / 2 - pull / (2 * 0.85 * 4))

    straight = 3 / 40 * 60_000 / math.sqrt(4000) * 0.8 / 2.5 * 0.625
    hook = 0.02 * 60_000 / math.sqrt(4000) * 0.625
    assert base_moment() == pytest.approx(by_hand(60))
    assert base_moment(embedment="6 in") == pytest.approx(by_hand(60 * 6 / straight))
    assert base_moment(embedment="6 in", hooked=True) == pytest.approx(by_hand(60 * 6 / hook))


def test_punching_and_the_base_joint_by_hand(checked):
    results = checked("pier-protection")
    depth = 9 - 1.5 - 0.625 / 2
    for region, sides, spacing in (("interior", 2, 18), ("end", 1, 6)):
        punching, joint = (results.checks[f"barrier.{region}.{key}"] for key in ("punching", "base_shear"))
        nominal = results.checks[f"barrier.{region}"].capacity / 0.9
        length = results.values[f"barrier.{region}.critical_length"].value
        assert punching.capacity == pytest.approx(0.9 * 0.125 * 2 * (48 + sides * depth) * depth)
        assert joint.demand == pytest.approx(nominal / (length + sides * 32))
        assert joint.capacity == pytest.approx(0.075 * 9 + 0.6 * (2 * 0.31 / spacing * 60 + 9 * 32 * 0.15 / FT**3))


def test_the_panel_strip_as_a_simple_span_and_as_an_overhang():
    span = panel.strip_forces([(2.0, 0.0, 10.0)], 0.0, 10.0)
    overhang = panel.strip_forces([(2.0, 0.0, 4.0)], 4.0, 10.0)
    assert max(moment for *_, moment in span) == pytest.approx(2 * 10**2 / 8)
    assert min(moment for *_, moment in overhang) == pytest.approx(-2 * 4**2 / 2)
    assert max(abs(shear) for _, shear, _ in overhang) == pytest.approx(8)


@pytest.mark.parametrize(("depth", "warns"), [("9 in", False), ("11 in", True)])
def test_an_entered_depth_that_the_cover_does_not_leave_draws_a_warning(checked, depth, warns):
    warnings = checked("test-wall", moment_slab={"effective_depth": depth}).warnings
    assert any("the drawn bars lie at 8.57" in warning.text("US") for warning in warnings) == warns


def warned(**changes):
    project = case_project("mwrsf-190")
    section = project.sections[0]
    results = check_section(section.but(barrier=section.barrier.but(**changes)), project)
    return " ".join(warning.text("US") for warning in results.warnings)


def test_a_cut_length_shorter_than_the_stirrup_is_warned_of():
    assert 'cut length of 30" is less' in warned(vertical_bars=VerticalBars(size="#4", spacing=12.0, cut_length=30.0))
    assert "cut length" not in warned(vertical_bars=VerticalBars(cut_length=130.0), end_vertical_bars=None)
