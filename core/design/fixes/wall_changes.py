"""The changes that may fix a check of the wall, its layers or its facing."""

from collections.abc import Iterator
from itertools import pairwise

from copestone.core.calc.steps import Message, Value, say
from copestone.core.calc.subjects import Subject
from copestone.core.design import increments
from copestone.core.design.changes import Change, larger, of_field, smaller, stronger_concrete
from copestone.core.design.constructability import lacks_loss, substitutes
from copestone.core.design.costs import product_price, ranking_prices
from copestone.core.engine.components import BLOCK_FACING, EXTERNAL, PANEL, PANEL_FACING, RAIL
from copestone.core.engine.concrete.panel import STEEL_DEPTH
from copestone.core.engine.wall.external import GROUND_RULES, OVERTOPPING
from copestone.core.engine.wall.impact import CLEAR
from copestone.core.engine.wall.layers import COVERAGE, SPACING, TOP_LAYER
from copestone.core.engine.wall.seismic_layers import SHEAR_KEYS
from copestone.core.engine.wall.slip import COMPOUND
from copestone.core.model.edits import put
from copestone.core.model.materials import Product
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.wall import TALLEST, Layer, Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN, MM, M

_CLOSEST_LAYERS = 6 * IN
_TOP_DEPTH = ("wall", "layers", 0, "depth")


def longest_reinforcement(wall: Wall) -> float:
    return min(max(2.5 * wall.height, wall.reinforcement_length + 10 * FT, 25 * FT), 300 * FT)


def closest_spacing(product: Product, system: System) -> float:
    """Strips and mats must not overlap."""
    return max(increments.step(system, 6, 150), product.breadth + increments.step(system))


def wall_changes(section: Section, project: Project, subject: Subject) -> Iterator[Change]:
    wall, system = section.wall, project.units
    assert wall
    inch, part = increments.step(system), subject.component
    longer = _longer(section, wall, system)
    if number := subject.layer:
        yield from (longer, *_layer(section, wall, project, number - 1))
        yield from _for_bare_steel(section, wall, project, project.product(wall.layers[number - 1].product))
    elif part == RAIL:
        yield larger(section, ("post_and_beam", "setback"), "Post setback", dim.LENGTH, 10 * FT, inch)
        yield larger(section, ("post_and_beam", "post_depth"), "Post depth", dim.LENGTH, 10 * FT, inch)
    elif part == PANEL:
        if wall.layers and not subject.is_a(STEEL_DEPTH):
            yield from (*_top_layer(section, wall, inch), _layer_above(section, wall, inch))
        yield from panel_changes(section, wall, system)
    elif part == PANEL_FACING:
        if wall.layers:
            yield from (*_top_layer(section, wall, inch), _layer_above(section, wall, inch))
        yield from (_more_layers(section, wall), *panel_changes(section, wall, system))
    elif subject.is_a(OVERTOPPING):
        yield _taller(section, wall, system)
    elif subject.is_a(SPACING):
        yield from (_more_layers(section, wall), *_blocks(section, wall, inch))
    elif subject.is_a(COVERAGE, SHEAR_KEYS):
        yield from _every_layer(section, wall, project)
    elif subject.is_a(TOP_LAYER):
        yield from (*_top_layer(section, wall, inch), _layer_above(section, wall, inch))
    elif subject.is_a(CLEAR):
        yield from _top_layer(section, wall, inch)
    elif part == BLOCK_FACING:
        yield from (*_top_layer(section, wall, inch), *_blocks(section, wall, inch))
    elif part == EXTERNAL:
        if not subject.is_a(*GROUND_RULES):
            yield from (longer, *_short_layers(section, wall, system))
        if wall.toe:
            yield larger(section, ("wall", "toe", "embedment"), "Embedment", dim.LENGTH, wall.height / 2, inch)
        if subject.is_a(COMPOUND):
            yield from _every_layer(section, wall, project)
            if wall.layers:
                # A surface that leaves the face above the top layer crosses none.
                yield _top_layer_raised(section, wall, inch, _under_the_slab(section))
                yield _layer_above(section, wall, inch)


def _taller(section: Section, wall: Wall, system: System) -> Change:
    """The pad stays where it is, and so does the flood."""
    return Change(
        "wall.height",
        increments.above(wall.height, min(2 * wall.height, TALLEST), increments.length_step(system)),
        lambda height: section.but(wall=wall.at_height(height)),
        lambda height, _: say("Raise the top of the wall, to a height of {}", Value(height, dim.LENGTH)),
    )


def _for_bare_steel(section: Section, wall: Wall, project: Project, product: Product) -> Iterator[Change]:
    """Only the designer can give its loss, but another product can replace it."""
    bare = [layer for layer in wall.layers if layer.product == product.name]

    def replaced(other: str) -> Section:
        layers = (layer.but(product=other) if layer in bare else layer for layer in wall.layers)
        return section.but(wall=wall.but(layers=tuple(layers)))

    if lacks_loss(product):
        yield Change(
            "product",
            [other.name for other in _others(product, project) if all(_fits(other, layer) for layer in bare)],
            replaced,
            lambda other, _: say("“{}” in place of “{}” in every layer", other, product.name),
            topic="bare steel",
        )


def _longer(section: Section, wall: Wall, system: System) -> Change:
    return Change(
        "wall.reinforcement_length",
        increments.above(wall.reinforcement_length, longest_reinforcement(wall), increments.length_step(system)),
        lambda length: section.but(wall=wall.with_length(length)),
        lambda length, _: say("Reinforcement length {}", Value(length, dim.LENGTH)),
    )


def _short_layers(section: Section, wall: Wall, system: System) -> Iterator[Change]:
    own = wall.reinforcement_length

    def lengthened(length: float) -> Section:
        entered = length if length < own else None
        layers = (layer.but(length=entered) if wall.length_of(layer) < length else layer for layer in wall.layers)
        return section.but(wall=wall.but(layers=tuple(layers)))

    if wall.block_length < own:
        yield Change(
            "short layers",
            sorted({*increments.above(wall.block_length, own, increments.length_step(system)), own}),
            lengthened,
            lambda length, _: say("Every layer at least {} long", Value(length, dim.LENGTH)),
        )


def _layer_above(section: Section, wall: Wall, inch: float) -> Change:
    top = wall.layers[0]
    step = wall.blocks.height if wall.blocks else inch
    highest = _under_the_slab(section)
    depths = (top.depth - step * count for count in range(1, int((top.depth - highest) / step) + 1))
    return Change(
        "layer",
        [depth for depth in depths if top.depth - depth >= 2 * _CLOSEST_LAYERS],
        lambda depth: put(section, ("wall", "layers"), (_copy(top, depth), *wall.layers)),
        lambda depth, _: say("Another layer at a depth of {}", Value(depth, dim.LENGTH)),
    )


def _others(product: Product, project: Project) -> list[Product]:
    prices = ranking_prices(project)
    others = (other for other in substitutes(product, project) if other is not product)
    return sorted(others, key=lambda other: product_price(other, prices))


def _fits(product: Product, layer: Layer) -> bool:
    return not product.is_steel or product.breadth < (layer.spacing or 0.0)


def _layer(section: Section, wall: Wall, project: Project, index: int) -> Iterator[Change]:
    layer, system, name = wall.layers[index], project.units, f"Layer {index + 1}"
    product, path = project.product(layer.product), ("wall", "layers", index)
    if product.is_steel:
        closest = closest_spacing(product, system)
        yield smaller(section, (*path, "spacing"), f"{name} spacing", dim.SIZE, closest, increments.step(system))
    lengths = increments.above(wall.length_of(layer), longest_reinforcement(wall), increments.length_step(system))
    yield of_field(section, (*path, "length"), f"{name} length", dim.LENGTH, lengths)
    yield Change(
        "product",
        [other.name for other in _others(product, project) if _fits(other, layer)],
        lambda other: put(section, (*path, "product"), other),
        lambda other, _: say("“{}” in layer {}", other, str(index + 1)),
    )
    beneath = wall.layers[index + 1].depth if index + 1 < len(wall.layers) else wall.height
    if beneath - layer.depth >= 2 * _CLOSEST_LAYERS:
        yield Change(
            "layer",
            [_on_course(wall, layer.depth, (beneath - layer.depth) / 2, increments.step(system))],
            lambda depth: put(section, ("wall", "layers"), (*wall.layers, _copy(layer, depth))),
            lambda depth, _: say("Another layer at a depth of {}", Value(depth, dim.LENGTH)),
        )


def _on_course(wall: Wall, depth: float, down: float, step: float) -> float:
    """About `down` below `depth`, by whole steps or whole courses of blocks."""
    step = wall.blocks.height if wall.blocks else step
    return depth + max(round(down / step), 1) * step


def _copy(layer: Layer, depth: float) -> Layer:
    return layer.but(depth=increments.tidy(depth), tributary_height=None)


def _more_layers(section: Section, wall: Wall) -> Change:
    """Each further layer goes into the gap that is then the widest."""
    gaps = [low - high for high, low in pairwise([*(layer.depth for layer in wall.layers), wall.height])]

    def apply(count: int) -> Section:
        parts = [1] * len(gaps)
        for _ in range(count):
            parts[max(range(len(gaps)), key=lambda index: gaps[index] / parts[index])] += 1
        added = [
            _copy(layer, _on_course(wall, layer.depth, gap * place / pieces, IN / 8))
            for layer, gap, pieces in zip(wall.layers, gaps, parts, strict=True)
            for place in range(1, pieces)
        ]
        return put(section, ("wall", "layers"), (*wall.layers, *added))

    def words(count: int, _: Section) -> Message:
        return say("Another layer in the widest gap" if count == 1 else f"{count} more layers in the widest gaps")

    return Change("layers", range(1, int(wall.height / FT) + 1 if gaps else 0), apply, words)


def _top_layer(section: Section, wall: Wall, inch: float) -> Iterator[Change]:
    if wall.layers:
        step = wall.blocks.height if wall.blocks else inch
        beneath = wall.layers[1].depth if len(wall.layers) > 1 else wall.height
        yield larger(section, _TOP_DEPTH, "Layer 1 depth", dim.LENGTH, beneath - _CLOSEST_LAYERS, step)
        yield _top_layer_raised(section, wall, inch, _CLOSEST_LAYERS)


def _top_layer_raised(section: Section, wall: Wall, inch: float, highest: float) -> Change:
    return smaller(
        section, _TOP_DEPTH, "Layer 1 depth", dim.LENGTH, highest, wall.blocks.height if wall.blocks else inch
    )


def _under_the_slab(section: Section) -> float:
    return (section.moment_slab.underside if section.moment_slab else 0.0) + _CLOSEST_LAYERS


def _blocks(section: Section, wall: Wall, inch: float) -> Iterator[Change]:
    if wall.blocks:
        yield larger(section, ("wall", "blocks", "depth"), "Block depth", dim.SIZE, 4 * FT, inch)


def _every_layer(section: Section, wall: Wall, project: Project) -> Iterator[Change]:
    products = [project.product(layer.product) for layer in wall.layers]
    inch = increments.step(project.units)
    if not products:
        return

    def relaid(layers: Iterator[Layer]) -> Section:
        return section.but(wall=wall.but(layers=tuple(layers)))

    if all(product.is_steel for product in products):
        closest = max(closest_spacing(product, project.units) for product in products)
        yield Change(
            "spacings",
            increments.below(max(layer.spacing or 0.0 for layer in wall.layers), closest, inch),
            lambda maximum: relaid(layer.but(spacing=min(layer.spacing or maximum, maximum)) for layer in wall.layers),
            lambda maximum, _: say("Maximum spacing of {} in every layer", Value(maximum, dim.SIZE)),
        )
    yield Change(
        "product",
        [
            other.name
            for other in _others(products[0], project)
            if all(other in substitutes(product, project) for product in products)
            and all(_fits(other, layer) for layer in wall.layers)
        ],
        lambda other: relaid(layer.but(product=other) for layer in wall.layers),
        lambda other, _: say("“{}” in every layer", other),
    )


def panel_changes(section: Section, wall: Wall, system: System) -> Iterator[Change]:
    panel = wall.panel
    if not panel:
        return

    def thicker(thickness: float) -> Section:
        # The steel keeps its distance from the middle of the panel.
        depth = panel.effective_depth + (thickness - panel.thickness) / 2
        return put(section, ("wall", "panel"), panel.but(thickness=thickness, effective_depth=depth))

    def words(thickness: float, changed: Section) -> Message:
        assert changed.wall and changed.wall.panel
        depth = Value(changed.wall.panel.effective_depth, dim.SIZE)
        return say("Panel thickness {}, with d = {}", Value(thickness, dim.SIZE), depth)

    steps = increments.above(panel.thickness, panel.thickness + 8 * IN, increments.step(system))
    yield Change("wall.panel.thickness", steps, thicker, words)
    area = 0.02 * IN**2 / FT if system == "US" else 50 * MM**2 / M
    yield larger(
        section, ("wall", "panel", "steel_area"), "Panel reinforcement", dim.AREA_PER_LENGTH, 1.2 * IN**2 / FT, area
    )
    yield stronger_concrete(section, ("wall", "panel"), "Panel", system)
