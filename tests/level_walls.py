"""Seeded random walls with level courses. They are meant to be varied, and many of them fail."""

import math
import random

from copestone.core.model.bases import BASES
from copestone.core.model.editions import EDITIONS
from copestone.core.model.ground import Stratum, StripLoad, TopFill
from copestone.core.model.layout import ColumnRun, Layout, Obstruction, RunLayer, Zone
from copestone.core.model.materials import Product
from copestone.core.model.overrides import AgencySet, Overrides
from copestone.core.model.wall import Backslope, Blocks, Flood, Seismic, Toe
from copestone.core.storage.examples import example
from copestone.core.units.registry import DEG, FT, IN, KIP, MM, PCF, PSF, YEAR

TEMPLATES = ("barrier-on-a-wall", "block-wall", "cast-in-place", "test-wall", "txdot-sstr")
PRODUCTS = (
    Product(name="Smooth", kind="smooth strip", width=3 * IN),
    Product(name="Mat", kind="bar mat", connection_strength=20 * KIP),
    Product(name="Grid", kind="geogrid", connection="friction", connection_ratio=0.5, coverage=0.7),
    Product(name="Cloth", kind="geotextile"),
)


def _section(draw, section, odd):
    """`odd` scales the chance of each thing that leaves checks incomplete."""
    wall, between = section.wall, draw.uniform

    def maybe(chance, make, otherwise=None):
        return make() if draw.random() < chance else otherwise

    def flood():
        return Flood(level=between(1, 14) * FT, scour=between(0, 3) * FT, drawdown=between(0, 4) * FT)

    def site():
        kind = draw.choice("ABCDE" + "F" * (odd > 0))
        return Seismic(
            pga=between(0.05, 0.5), s1=between(0.05, 0.4), site_class=kind, region=draw.choice(["WUS", "CEUS"])
        )

    def slope():
        return Backslope(angle=between(3, 26 + 12 * odd) * DEG, height=maybe(0.6, lambda: between(1, 9) * FT))

    soil = wall.foundation.but(
        friction_angle=draw.choice([20, 28, 34, 34]) * DEG,
        cohesion=maybe(0.3, lambda: between(0, 900) * PSF, 0.0),
        rock=draw.random() < 0.2,
        factored_bearing_resistance=maybe(0.3, lambda: between(3000, 12000) * PSF),
    )
    product = maybe(0.4, lambda: draw.choice(PRODUCTS))
    spacing = {"Smooth": 15 * IN, "Mat": 30 * IN}.get(product and product.name)
    wall = wall.but(
        layers=tuple(layer.but(product=product.name, spacing=spacing) if product else layer for layer in wall.layers),
        groundwater_depth=maybe(0.3, lambda: between(2, 22) * FT),
        design_flood=maybe(0.3, flood),
        check_flood=maybe(0.2, flood),
        seismic=maybe(0.6, site),
        backslope=maybe(0.4, slope),
        toe=maybe(
            0.8, lambda: Toe(embedment=between(2, 4) * FT, slope=maybe(0.2 * odd, lambda: between(9, 40) * DEG, 0.0))
        ),
        blocks=wall.blocks if wall.blocks or draw.random() < 0.8 else Blocks(),
        foundation=maybe(0.08 * odd, lambda: None, soil),
        retained_fill=maybe(0.08 * odd, lambda: None, wall.retained_fill),
    )
    return section.but(
        wall=wall.but(panel=None) if wall.blocks else wall,
        impact_basis=maybe(0.6, lambda: draw.choice(list(BASES)), section.impact_basis),
        impact_method=draw.choice(["pressure", "pressure", "line load"]),
        test_level=maybe(0.2 * odd, lambda: draw.choice([None, "TL-2", "TL-5"]), section.test_level),
        post_and_beam=maybe(0.3, lambda: None, section.post_and_beam),
    )


def strip_load(draw):
    width = draw.choice([0, draw.uniform(0, 6), draw.uniform(0, 30)]) * FT
    return StripLoad(
        load=draw.choice([0, 1, 1, 1]) * draw.uniform(0, 6) * KIP / FT,
        width=width,
        distance=width / 2 + draw.choice([0, draw.uniform(0, 12), draw.uniform(0, 40)]) * FT,
        horizontal=draw.choice([0, draw.uniform(0, 1)]) * KIP / FT,
        kind=draw.choice(["permanent", "live"]),
    )


def with_more_loads(project, seed):
    """With some of: strip loads, strata, a bench, a batter, kv, other fills, bare steel, an edition and an agency."""
    draw, section = random.Random(seed), project.sections[0]
    wall, between = section.wall, draw.uniform

    def maybe(chance, value, otherwise=None):
        return value if draw.random() < chance else otherwise

    strata = tuple(
        Stratum(depth=depth * FT, strength=draw.choice(["drained", "undrained"]), cohesion=between(200, 3000) * PSF)
        for depth in sorted(draw.sample([1, 2.5, 6, 12, 18, 30], draw.choice([0, 1, 3])))
    )
    if soil := wall.foundation:
        soil = soil.but(allowable_bearing=maybe(0.4, between(2000, 6000) * PSF))
        soil = maybe(0.2, soil.but(friction_angle=0.0, cohesion=between(300, 3000) * PSF), soil)
    light = {"unit_weight": between(25, 70) * PCF}
    top = TopFill(thickness=between(1, 7) * FT, friction_angle=between(26, 38) * DEG)
    wall = wall.but(
        strip_loads=tuple(strip_load(draw) for _ in range(draw.choice([0, 1, 1, 3]))),
        strata=strata if soil else (),
        foundation=soil,
        batter=maybe(0.4, between(5, 20) * DEG, 0.0),
        edition=draw.choice(list(EDITIONS)),
        top_fill=maybe(0.4, top),
        reinforced_fill=maybe(0.2, wall.reinforced_fill.but(**light), wall.reinforced_fill),
        retained_fill=wall.retained_fill and maybe(0.2, wall.retained_fill.but(**light), wall.retained_fill),
        backslope=maybe(0.2, Backslope(angle=between(0.5, 5.5) * DEG, height=maybe(0.3, 1 * FT)), wall.backslope),
        toe=wall.toe and maybe(0.2, wall.toe.but(slope=20 * DEG, bench=between(0, 120) * FT), wall.toe),
        seismic=wall.seismic
        and wall.seismic.but(kv=maybe(0.5, between(0, 0.2), 0.0), movement_accepted=draw.random() < 0.4),
    )
    limits = Overrides(minimum_length_ratio=0.8, minimum_embedment=3 * FT, surcharge_factor=1.6, bearing_factor=0.55)
    bare = {"zinc": 0.0, "bare_steel_loss": maybe(0.5, 0.02 * MM / YEAR)}
    return project.but(
        sections=(section.but(wall=wall, agency=maybe(0.3, AgencySet(overrides=limits))),),
        products=tuple(maybe(0.15, product.but(**bare), product) for product in project.products),
    )


def _profile(draw, length):
    """Grades that meet in crests and sags, steps in the pad, and at times an end that tapers to nothing."""
    stations = sorted(draw.uniform(0, length) for _ in range(draw.randint(0, 4)))
    pad, height, has_ground, rows = 100 * FT, draw.uniform(7, 22) * FT, draw.random() < 0.7, []
    for before, station in zip([0.0, 0.0, *stations], [0.0, *stations, length], strict=True):
        pad += draw.choice([0, draw.uniform(-0.1, 0.1)]) * (station - before)
        height = max(height + draw.uniform(-0.12, 0.12) * (station - before), 4 * FT)
        rows.append([station, pad + height, pad, pad + draw.uniform(1.8, 4) * FT])
        if 0 < station < length and draw.random() < 0.4:
            drop = draw.uniform(-2, 4) * FT
            pad, height = pad - drop, height + drop
            rows.append([*rows[-1][:2], pad, rows[-1][3]])
    if draw.random() < 0.3:
        end = rows[draw.choice([0, -1])]
        end[1] = end[3] = end[2] + 1 * IN
    return tuple(tuple(row if has_ground else row[:3]) for row in rows)


def level_wall(seed, length=120 * FT, odd=1):
    draw = random.Random(seed)
    project = example(TEMPLATES[seed % len(TEMPLATES)])
    section = _section(draw, project.sections[0], odd)
    length *= draw.uniform(0.8, 1)
    middle, reach = length * draw.random(), draw.uniform(10, 22) * FT
    zones = (
        Zone(start=0.0, end=middle, section=section.name, reinforcement_length=reach),
        Zone(start=middle, end=length, section=section.name, reinforcement_length=draw.choice([None, reach])),
    )
    runs = obstructions = ()
    if draw.random() < 0.5:
        start, other = length * draw.random(), draw.choice([None, None, *(product.name for product in PRODUCTS)])
        layers = (RunLayer(layer=draw.randint(1, 4), count=draw.randint(2, 5), product=other),)
        top_row = draw.choice([None, draw.uniform(6, 24) * IN])
        runs = (ColumnRun(start=start, end=start + length / 4, layers=layers, top_row=top_row),)
    if draw.random() < 0.4:
        box = {"width": draw.uniform(1, 7) * FT, "front": draw.uniform(0, 9) * FT}
        bottom = draw.choice([None, draw.uniform(3, 9) * FT])
        obstructions = (Obstruction.model_construct(station=length * draw.random(), bottom=bottom, **box),)
    joints = tuple(20 * FT * index for index in range(1, math.ceil(length / (20 * FT))))
    layout = Layout(name="Wall", profile=_profile(draw, length), joints=joints, zones=zones)
    layout = layout.but(runs=runs, obstructions=obstructions)
    return project.but(sections=(section,), products=(*project.products, *PRODUCTS), layouts=(layout,))
