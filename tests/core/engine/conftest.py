"""Sample designs for the engine's tests: the examples with changes, and seeded random projects."""

import math
import random
from functools import cache
from itertools import pairwise

import pytest

from copestone.core.engine.section import check_section
from copestone.core.errors import InputError
from copestone.core.model.barrier import Shape
from copestone.core.model.fields import Choice, Coordinates, Measure
from copestone.core.model.layout import Layout, LayoutPier, Zone
from copestone.core.model.materials import Product
from copestone.core.model.part import fields
from copestone.core.model.project import Project
from copestone.core.model.reading import build
from copestone.core.model.section import Section
from copestone.core.model.wall import Layer
from copestone.core.sketch.problems import verify
from copestone.core.storage.examples import example_path
from copestone.core.storage.toml_text import parse_toml
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT


def _design(key, product=None, layout=None, **changes):
    raw = parse_toml((example_path(key) if isinstance(key, str) else key).read_text(encoding="utf-8"))
    del raw["format"]
    for kind, change in (("sections", changes), ("products", product), ("layouts", layout)):
        if change:
            _merge(raw[kind][0], change)
    return verify(build(Project, raw, typed=True))


def _merge(table, changes):
    for key, value in changes.items():
        if value is None:
            table.pop(key, None)
        elif isinstance(value, dict) and key in table:
            _merge(table[key], value)
        else:
            table[key] = value


@pytest.fixture(scope="session")
def design():
    """An example with changes to its first section, product and layout, spelled as in a design file. None removes."""
    return _design


@pytest.fixture(scope="session")
def checked():
    """The results of such a design's first section."""

    def check(key, searches=False, **changes):
        project = _design(key, **changes)
        return check_section(project.sections[0], project, searches)

    return check


class Dice(random.Random):
    """Makes parts from their fields' declarations. `wild` is the chance that a value leaves its usual range."""

    wild = 0.0

    def measure(self, spec, default):
        low, high = spec.low, spec.high
        if self.random() < self.wild:
            spread = math.exp(self.uniform(math.log(max(low, high * 1e-4)), math.log(high)))
            value = self.choice([low, high, self.uniform(low, high), spread])
        elif default:
            value = default * self.uniform(0.75, 1.3)
        else:
            value = self.uniform(*(spec.usual or (low, low + (high - low) * self.choice([0.03, 0.5]))))
        value = min(max(value, low), high)
        return round(value) if spec.dimension is dim.COUNT else value

    def part(self, kind, **fixed):
        values = {}
        for field in fields(kind).values():
            spec = field.spec
            chance = 0.1 if kind.__name__ == "Overrides" else 0.6 if field.part else 0.3
            if field.name in fixed or (field.optional and self.random() > chance):
                continue
            if field.many:
                values[field.name] = tuple(self.part(field.part) for _ in range(self.choice([0, 0, 0, 1, 3])))
            elif field.part:
                values[field.name] = self.part(field.part)
            elif isinstance(spec, Measure):
                values[field.name] = self.measure(spec, field.default)
            elif isinstance(spec, Choice):
                values[field.name] = self.choice(spec.options)
            elif isinstance(spec, Coordinates):
                values[field.name] = self.point()
            elif field.flag:
                values[field.name] = self.random() < 0.4
        return kind(**values | fixed)

    def point(self):
        reach = 200 if self.random() < self.wild else 0
        return self.uniform(2 - reach, 10 + reach), self.uniform(-20 - reach, 28 + reach)

    def of(self, name, **fixed):
        return self.part(fields(Section)[name].part, **fixed)

    def shaken(self, outline, keep):
        size = self.choice([0.5, 3, 15]) if self.random() < 2 * self.wild else 0
        return tuple(
            (x, y) if (x, y) in keep else (x + self.gauss(0, size), y + self.gauss(0, size)) for x, y in outline
        )

    def barrier(self, on_slab):
        shape = self.part(Shape, back=0.0)
        corners = self.shaken(shape.outline(), shape.outline()[:2] if on_slab else ())
        lift = 0 if on_slab or self.random() > self.wild else self.uniform(-30, 60)
        barrier = self.of("barrier", shape=None, outline=tuple((x, y + lift) for x, y in corners))
        typed = {}
        for name in ("moments", "end_moments"):
            moments = getattr(barrier, name) if self.random() < 0.3 else None
            typed[name] = moments and moments.but(wall=None if moments.wall_per_length is not None else 250.0)
        return barrier.but(**typed)

    def slab(self, toe):
        depth, inner = self.uniform(12, 36), toe + self.uniform(0.5, 8)
        top, heel = (
            -depth * self.uniform(0, 0.6),
            inner + (self.uniform(0.03, 300) if self.random() < self.wild else 48),
        )
        recess = [(toe * x, -depth * y) for x, y in ((0.25, 1), (0.25, 0.75), (0.8, 0.75), (0.8, 1))]
        shared = [(inner, -depth), (inner, top), (toe, 0.0), (0.0, 0.0)]
        coping = [(0.0, -depth), *(recess if self.random() < 0.85 else []), *shared]
        slab = [shared[0], (heel, -depth), (heel, self.uniform(top, -0.7 * depth)), shared[1]]
        cut = (self.point(), self.point()) if self.random() < 0.15 else None
        outlines = {"coping_outline": self.shaken(coping, shared), "slab_outline": self.shaken(slab, shared)}
        return self.of("moment_slab", critical_section=cut, **outlines)

    def wall(self, products):
        height = self.uniform(1, 2400) if self.random() < self.wild else self.uniform(6, 30) * FT
        first, step = min(self.uniform(6, 48), height / 2), max(self.uniform(12, 34), height / 25)
        count = 0 if self.random() < self.wild / 4 else math.ceil((height - first - 0.01) / step)
        names = [product.name for product in products[: self.choice([1, 1, 3])]]
        spacing = self.measure(fields(Layer)["spacing"].spec, 2 * FT)
        layers = [
            self.part(Layer, depth=first + step * index, product=self.choice(names), spacing=spacing)
            for index in range(count)
        ]
        length = self.measure(fields(fields(Section)["wall"].part)["reinforcement_length"].spec, height)
        without = self.choice(["panel", "blocks"])
        return self.of("wall", height=height, reinforcement_length=length, layers=tuple(layers), **{without: None})

    def section(self, products):
        parts = dict.fromkeys(("barrier", "post_and_beam", "moment_slab", "deck", "footing", "pier", "wall"))
        support = self.choice(["moment_slab"] * 4 + ["deck", "deck", "footing", "barrier", "post_and_beam", "wall"])
        if support not in ("post_and_beam", "wall"):
            parts["barrier"] = self.barrier(support == "moment_slab")
            parts["pier"] = self.of("pier") if self.random() < 0.3 else None
        if support == "moment_slab":
            parts[support] = self.slab(parts["barrier"].corners[1][0])
        elif support in ("deck", "footing", "post_and_beam"):
            parts[support] = self.of(support)
        if support in ("post_and_beam", "wall") or self.random() < (0.7 if support == "moment_slab" else 0.1):
            parts["wall"] = self.wall(products)
        level = self.choice([None, "TL-1", "TL-2", "TL-5", "TL-6", *["TL-3", "TL-4"] * 4])
        section = self.part(Section, name="Random", test_level=level, **parts)
        if section.dynamics and self.random() < 0.3:
            times = sorted(self.uniform(0, 0.4) for _ in range(self.randint(2, 12)))
            history = tuple((time, self.uniform(-30, 120)) for time in times)
            section = section.but(dynamics=section.dynamics.but(history=history))
        return section

    def layout(self, section):
        height = section.wall.height if section.wall else 10 * FT
        stations = sorted(self.uniform(0, 300 * FT) for _ in range(self.randint(2, 7)))
        stations = sorted(stations + stations[1:-1][: self.randint(0, 1)])
        rows = [(at, min(max(height * self.uniform(0.4, 1.3), 1), 2400), 0.0, self.uniform(-3, 70)) for at in stations]
        start, end = stations[0], stations[-1]
        edges = [start, *sorted(self.uniform(start, end) for _ in range(self.randint(0, 2))), end]
        zones = [
            self.part(Zone, start=a, end=b + 50 * self.uniform(-1, 1) * (self.random() < self.wild), section="Random")
            for a, b in pairwise(edges)
        ]
        columns = self.choice([3, 4, 4])
        return Layout(
            name="Random",
            profile=tuple(row[:columns] for row in rows),
            joints=tuple(self.uniform(start, end) for _ in range(self.randint(0, 6))),
            zones=tuple(zones),
            piers=tuple(self.part(LayoutPier, station=self.uniform(start, end)) for _ in range(self.randint(0, 2))),
        )


@cache
def _random_project(seed, wild):
    dice = Dice(seed)
    dice.wild = wild
    while True:
        try:
            products = tuple(dice.part(Product, name=name) for name in "ABC")
            section = dice.section(products)
            return verify(Project(sections=(section,), products=products, layouts=(dice.layout(section),)))
        except (InputError, ValueError):
            continue


@pytest.fixture(scope="session")
def random_project():
    """A valid project of one section and one layout, from a seed and the chance that each value is a wild one."""
    return _random_project
