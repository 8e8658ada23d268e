"""On random sections of every type, the ratios are continuous, and nothing weaker comes out stronger."""

import math
import random

import pytest

from copestone.core.engine.section import check_concrete
from copestone.core.model.barrier import JOINTS, SHAPES, Barrier, Shape
from copestone.core.model.bars import (
    CountedBars,
    Dowel,
    JointDowels,
    LongitudinalBars,
    SecondaryBars,
    SpacedBars,
    VerticalBars,
)
from copestone.core.model.edits import put
from copestone.core.model.part import at
from copestone.core.model.section import Section
from copestone.core.model.slab_types import SLAB_TYPES, SlabType
from copestone.core.model.supports import Anchors, Deck, Footing, MomentSlab, Overhang
from copestone.core.sketch import polygon

KINDS = (*SLAB_TYPES, "deck", "bolted", "footing")
SEEDS = range(8)
UNDER_FT = {
    "barrier": (
        *(f"barrier.{region}{key}" for region in ("interior", "end") for key in ("", ".punching")),
        *(f"barrier.{key}" for key in ("end.development", "whole_length", "cut", "shear")),
    ),
    "moment_slab": (
        *(f"{part}.{key}" for part in ("coping", "slab") for key in ("bending", "cut", "shear")),
        "coping.joint_shear",
    ),
}


def size(dice, low, high):
    """Half are round, as people draw them, so that corners and bars line up."""
    return round(dice.uniform(low, high) * 2) / 2 if dice.random() < 0.5 else dice.uniform(low, high)


def barrier_of(dice):
    shape = Shape(kind=dice.choice(SHAPES), height=size(dice, 32, 44), top_width=size(dice, 8, 13))
    vertical = VerticalBars(
        size=dice.choice(["#4", "#5", "#6"]),
        spacing=size(dice, 5, 12),
        faces=dice.choice(["both", "both", "traffic"]),
        embedment=dice.choice([None, None, 6.5]),
        hooked=dice.random() < 0.5,
        top_end=dice.choice(["developed", "developed", "hooked", "straight"]),
        lap=dice.choice([None, None, size(dice, 15, 26)]),
    )
    x = shape.top_width - 3
    dowel = Dowel(size="#4", spacing=12.0, start=(x, -6.0), end=(x, size(dice, 12, 26)), start_anchorage="hooked")
    ends = dice.random() < 0.3
    return Barrier(
        shape=shape,
        cover=dice.choice([1.5, 2.0]),
        concrete_strength=size(dice, 3.5, 6),
        base_joint=dice.choice(JOINTS),
        coating=dice.choice(["uncoated", "epoxy"]),
        vertical_bars=vertical,
        end_vertical_bars=vertical.but(spacing=4.0) if ends else None,
        end_length=60.0 if ends else None,
        longitudinal_bars=LongitudinalBars(size=dice.choice(["#4", "#5"]), count=dice.randint(5, 10)),
        dowels=(dowel,) if dice.random() < 0.3 else (),
    )


def slab_of(dice, kind):
    depth = size(dice, 20, 28) if kind in ("precast coping", "buried slab") else size(dice, 11, 16)
    shape = SlabType(
        kind=kind,
        overall_width=size(dice, 60, 100),
        depth=depth,
        top_depth=size(dice, 4, 9),
        heel_thickness=size(dice, 8, 11),
        overhang=dice.choice([0.0, size(dice, 1, 6)]),
        shoulder=size(dice, 1, 6),
        recess_depth=size(dice, 4, 6),
    )
    return MomentSlab(
        shape=shape,
        precast_unit_length=120.0,
        panel_gap=1.5,
        concrete_strength=size(dice, 3.5, 5),
        transverse_bars=SpacedBars(size=dice.choice(["#5", "#6"]), spacing=size(dice, 5, 10)),
        longitudinal_bars=CountedBars(count=5),
        bottom_bars=dice.choice([None, SecondaryBars()]),
        coping_bars=dice.choice([None, SecondaryBars()]),
        joint_dowels=JointDowels(),
    )


def section_of(kind, seed):
    dice = random.Random(f"{kind} {seed}")
    barrier = barrier_of(dice)
    overhang = Overhang(length=size(dice, 36, 54), top_bars=SpacedBars(size="#5", spacing=size(dice, 4, 8)))
    if kind == "footing":
        bars = {"stirrups": SpacedBars(size="#5", spacing=6.0), "longitudinal_bars": CountedBars(size="#5", count=10)}
        support = {"footing": Footing(width=size(dice, 24, 32), depth=size(dice, 20, 30), **bars)}
    elif kind == "bolted":
        anchors = Anchors(position=6.0, plate_width=6.0)
        support = {"deck": Deck(connection="bolted", anchors=anchors, overhang=overhang)}
        barrier = barrier.but(dowels=())
    elif kind == "deck":
        support = {"deck": Deck(thickness=size(dice, 9, 12), overhang=overhang)}
    else:
        support = {"moment_slab": slab_of(dice, kind)}
    level, basis = dice.choice(["TL-3", "TL-4"]), dice.choice(["NCHRP 663", "GEC 11"])
    return Section(name="Random", test_level=level, impact_basis=basis, barrier=barrier, **support)


def ratios(section):
    checks = check_concrete(section).checks
    return {key: math.inf if check.ratio is None else check.ratio for key, check in checks.items()}


def nudged(section, dice, by):
    """Each corner moves on its own, so the parts no longer meet exactly."""

    def moved(outline):
        return tuple((x + dice.choice([-by, 0, by]), y + dice.choice([-by, 0, by])) for x, y in outline)

    barrier, slab = section.barrier, section.moment_slab
    if slab:
        slab = slab.but(shape=None, coping_outline=moved(slab.coping_outline), slab_outline=moved(slab.slab_outline))
    return section.but(barrier=barrier.but(shape=None, outline=moved(barrier.corners)), moment_slab=slab)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_moving_corners_by_a_thousandth_moves_no_ratio_by_a_hundredth(kind, seed):
    section, dice = section_of(kind, seed), random.Random(seed)
    for _ in range(3):
        assert ratios(nudged(section, dice, 0.001)) == pytest.approx(ratios(section), rel=0.01, abs=1e-4)


def thinner(bars):
    return bars.but(size=f"#{int(bars.size[1:]) - 1}")


def shorter(dowel):
    return dowel.but(end=polygon.stepped(dowel.end, (0, -1), 3.0))


def weakenings(section):
    """A path and a weaker value. A thinner bar develops sooner, so only developed ones are thinned."""
    vertical, along = ("barrier", "vertical_bars"), ("barrier", "longitudinal_bars")
    bars = at(section, vertical)
    yield (*vertical, "spacing"), bars.spacing * 1.2
    yield (*vertical, "faces"), "traffic"
    yield (*vertical, "top_end"), "straight"
    yield (*vertical, "lap"), bars.lap * 0.8 if bars.lap else 14.0
    if bars.embedment:
        yield (*vertical, "embedment"), bars.embedment - 1.5
        yield (*vertical, "hooked"), False
    elif section.footing and not bars.lap and bars.top_end == "developed" and bars.faces == "both":
        yield vertical, thinner(bars)
    yield (*along, "count"), at(section, along).count - 1
    yield along, thinner(at(section, along))
    yield ("barrier", "dowels"), ()
    yield ("barrier", "dowels"), tuple(map(shorter, section.barrier.dowels))
    for part in ("barrier", "moment_slab") if section.moment_slab else ("barrier",):
        for name in ("concrete_strength", "steel_yield"):
            yield (part, name), at(section, (part, name)) * 0.8
    if slab := section.moment_slab:
        yield ("moment_slab", "transverse_bars", "spacing"), slab.transverse_bars.spacing * 1.2
        yield ("moment_slab", "transverse_bars"), thinner(slab.transverse_bars)
        yield ("moment_slab", "bottom_bars"), None
        yield ("moment_slab", "coping_bars"), None


def worst(section, part):
    found = ratios(section)
    return max((found[key] for key in UNDER_FT[part] if key in found), default=0.0)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_less_steel_or_strength_never_improves_a_part(kind, seed):
    """The 10 ft precast unit holds the width b."""
    section = section_of(kind, seed)
    for path, value in weakenings(section):
        weaker = put(section, path, value)
        for part in UNDER_FT:
            assert worst(weaker, part) >= 0.97 * worst(section, part), (path, part)
