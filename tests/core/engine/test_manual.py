"""The manual's tables of computed against measured values hold what the engine gives today."""

import math
from importlib.resources import files

import pytest

from copestone.core.engine.dynamics.motion import move
from copestone.core.engine.dynamics.response import Response
from copestone.core.engine.section import check_section
from copestone.core.model.edits import put
from copestone.core.report.validation import case_project
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import DEG, FT, GRAVITY

MPH = 5280 * FT / 3600
LTRC = case_project("ltrc-547")


def page(name):
    return (files("copestone.resources") / "manual" / f"{name}.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("section", LTRC.sections[1:], ids=lambda section: section.name)
def test_the_ltrc_barriers(section):
    both = check_section(section, LTRC)
    one = check_section(put(section, ("barrier", "vertical_bars", "faces"), "traffic"), LTRC)
    hinge, length = (both.values[f"barrier.interior.{name}"].value for name in ("hinge_level", "critical_length"))
    inside, end, single = (
        results.checks[f"barrier.{region}"].capacity
        for results, region in ((both, "interior"), (both, "end"), (one, "interior"))
    )
    row = f"| {section.name} | {hinge:.0f} in | {length / FT:.1f} ft | {inside:.0f} | {single:.0f} | {end:.0f} |"
    assert row in page("methods-concrete"), row


def pulse(peak, speed):
    """The triangle that takes all the momentum of a 5000 lb vehicle at `speed`."""
    duration = 2 * 5.0 / GRAVITY * speed / peak
    return (0.0, 0.0), (duration / 2, peak), (duration, 0.0)


@pytest.mark.parametrize(("name", "peak", "speed"), [("Stability 1", 42.5, 13), ("Stability 2", 54.1, 18)])
def test_the_10_ft_unit(name, peak, speed):
    history, weight, height = pulse(peak, speed * MPH), 15.65, 3.97 * FT
    sliding = move(history, 1.0, weight * math.tan(35 * DEG), weight / GRAVITY, rocks=False).peak
    rotation = move(history, height, weight * 1.2 * FT, 3460 * dim.INERTIA.us.size, rocks=True).peak
    cells = f"{sliding:.1f} in | {rotation / DEG:.0f}° | {rotation * height:.0f} in"
    row = f"| {name} | {peak} kip, {history[-1][0]:.3f} s | {cells} |"
    assert row in page("methods-response"), row


def test_the_pickup_truck(design):
    history = pulse(83.3, 63.2 * MPH * math.sin(25.6 * DEG))
    project = design("test-wall")
    section = put(project.sections[0], ("dynamics", "history"), history)
    found = check_section(section, project).detail(Response)
    cells = f"{found.sliding.peak:.1f} in | {found.rocking.peak / DEG:.1f}° | {found.top_movement:.1f} in"
    row = f"| TL-3 | 83.3 kip, {history[-1][0]:.3f} s | {cells} |"
    assert row in page("methods-response"), row
