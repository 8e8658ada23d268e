"""The table of load combinations and factors. It is read from the checks' own steps, so it cannot differ from them."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from reportlab.platypus import Flowable

from copestone.core.calc.results import Check
from copestone.core.calc.steps import Evaluation, Given, Tabulation
from copestone.core.calc.subjects import LimitState
from copestone.core.engine.components import IMPACT, SEISMIC, STATIC
from copestone.core.engine.concrete.deck.overhang import WRITTEN_FACTORS
from copestone.core.engine.loads import OVERRIDE
from copestone.core.model.wall import Wall
from copestone.core.report.page.blocks import heading, note
from copestone.core.report.page.tables import table
from copestone.core.report.sheets.subject.families import is_slip, weighs
from copestone.core.report.sheets.subject.printed import Printed
from copestone.core.units import dimensions as dim
from copestone.core.units.format import number

_TYPES = {
    "CT": "vehicle impact",
    "DC": "weight of concrete",
    "DW": "wearing surface",
    "EH": "earth pressure",
    "EQ": "earthquake",
    "ES": "dead load surcharge",
    "EV": "weight of fill",
    "LL": "wheel load, or live strip load",
    "LS": "traffic surcharge",
    "WA": "water",
}
# A load factor's subscript is its load's type, but for those of the traffic during an impact or an earthquake.
_TRAFFIC_FACTORS = ("gamma_LL", "gamma_EQ")
_OF_STRIPS = {"gamma_ES": "ES", "gamma_LS": "LL", "gamma_LL": "LL", "gamma_EQ": "LL"}
_UNLISTED = (
    "A load that is not listed is either left out of that check or unfactored. A dash means that no φ enters the "
    "calculation."
)


class Combination(NamedTuple):
    """`loads` holds each type of load with its factor. `resistance` holds each φ, and whether it is overridden."""

    limit_state: LimitState
    loads: tuple[tuple[str, float], ...]
    resistance: tuple[tuple[float, bool], ...]


def combination_of(check: Check, wall: Wall | None) -> Combination | None:
    """None for a check that takes no load. A slip surface's steps do not give its traffic, so its `wall` does."""
    subject = check.subject
    if subject.rule or not any(isinstance(step, Evaluation) for step in check.steps):
        return None
    factors = set(_load_factors(check))
    if wall and wall.traffic_surcharge and is_slip(check):
        factors.add(("LS", wall.seismic.live_load_factor if wall.seismic and subject.limit_state == SEISMIC else 1.0))
    kinds = {kind for kind, _ in factors}
    # The concrete's checks name no limit state. They are for an impact, but for those of a wheel on the deck.
    state = subject.limit_state or (STATIC if "LL" in kinds else IMPACT)
    event = {IMPACT: "CT", SEISMIC: "EQ"}.get(state)
    unfactored = [event, "EV" if subject.layer or is_slip(check) else None]
    factors |= {(kind, 1.0) for kind in unfactored if kind and kind not in kinds}
    return Combination(state, tuple(sorted(factors)), tuple(sorted(_resistance_factors(check).items())))


def _numbers(step: Evaluation) -> dict[str, float]:
    """The pure numbers that a formula takes."""
    return {
        step.formula.aliases.get(argument.name, argument.name): value
        for argument, value in zip(step.formula.arguments, step.args, strict=True)
        if argument.dimension is dim.NUMBER and not argument.repeated
    }


def _resistance_factors(check: Check) -> dict[float, bool]:
    found: dict[float, bool] = {}
    for step in check.steps:
        if isinstance(step, Given) and step.symbol == "phi" and step.dimension is dim.NUMBER:
            found[step.value] = step.source == OVERRIDE
        elif isinstance(step, Evaluation) and "phi" in (numbers := _numbers(step)):
            found.setdefault(numbers["phi"], False)
        elif isinstance(step, Evaluation):
            # A formula whose φ is written into it says so in its title.
            for written in re.findall(r"φ = (\d\.\d+)", step.title):
                found.setdefault(float(written), False)
    return found


def _load_factors(check: Check) -> Iterator[tuple[str, float]]:
    types: dict[float | str, str] = {}
    for step in check.steps:
        if isinstance(step, Tabulation) and {"Type", "P_i"} <= set(heads := [name for name, _ in step.columns]):
            types |= {row[heads.index("P_i")]: str(row[heads.index("Type")]) for row in step.rows}
    evaluations = [step for step in check.steps if isinstance(step, Evaluation)]
    named: dict[str, float] = {}
    # A load in the table may have a factor within it already, as the traffic's seismic thrust has.
    within: dict[float, float] = {}
    for step in evaluations:
        yield from WRITTEN_FACTORS.get(step.formula.function, {}).items()
        for name, value in _numbers(step).items():
            if name.startswith("gamma_") and name[6:].isupper():
                if step.value in types:
                    within[step.value] = value
                else:
                    named["LS" if name in _TRAFFIC_FACTORS else name[6:]] = value
    yield from named.items()
    for step in evaluations:
        taken = dict(zip((argument.name for argument in step.formula.arguments), step.args, strict=True))
        for gamma, force in zip(taken.get("gamma_i", ()), taken.get("P_i", ()), strict=False):
            if force and force in types:
                yield types[force], gamma * within.get(force, 1.0)
        if "t_i" in taken:
            # A layer's strip loads, each with the factor of its kind.
            givens = (each for each in check.steps if isinstance(each, Given) and each.value in taken["gamma_i"])
            yield from ((_OF_STRIPS[each.symbol], each.value) for each in givens if each.symbol in _OF_STRIPS)
        if taken.get("q") and "EV" in named and "LS" not in named:
            # Within the reinforced zone the traffic counts as more fill, and takes the fill's factor.
            yield "LS", named["EV"]


def _factor(value: float) -> str:
    return f"{value:.2f}" if round(value, 2) == value else number(value)


def _loads_words(loads: Sequence[tuple[str, float]]) -> str:
    """A type of load has two factors where its parts act in different ways."""
    terms = []
    for kind, alike in groupby(loads, lambda load: load[0]):
        factors = [_factor(value) for _, value in alike]
        terms.append(f"{factors[0]} {kind}" if len(factors) == 1 else f"({' or '.join(factors)}) {kind}")
    return " + ".join(term.replace(" ", "\u00a0") for term in terms)


def _checks_words(checks: Sequence[Check]) -> str:
    groups: dict[str, dict[str, None]] = {}
    for check in checks:
        title = check.subject.mode.title
        groups.setdefault(check.subject.component.group, {})[title[:1].lower() + title[1:]] = None
    return ". ".join(f"{group}: {', '.join(titles)}" for group, titles in groups.items())


def _reasons(found: dict[Combination, list[Check]]) -> Iterator[str]:
    """For the factors that differ from AASHTO's table of load combinations."""
    for item, checks in found.items():
        loads = dict(item.loads)
        if any(map(is_slip, checks)):
            yield "Slip surfaces take unfactored loads, as in Service I, and need a factor of safety of at least 1/φ."
        elif checks[0].subject.layer and loads.get("LS", 0.0) == loads.get("EV", 1.0) != 1:
            yield "On the layers, traffic counts as fill and takes the factor of EV (GEC 11, 4.4 and 7.1.2)."
        if loads.get("EQ", 1.0) > 1:
            yield "In eccentricity and bearing, the fill's inertia takes its weight's factor (GEC 11 Example E7)."
        if any(map(weighs, checks)):
            yield "The moment slab resists an impact with its unfactored weight (DC)."


def combinations_story(printed: Printed) -> list[Flowable]:
    found: dict[Combination, list[Check]] = {}
    for check in printed.results.checks.values():
        section = printed.section_of(check) if is_slip(check) else None
        if combination := combination_of(check, section.wall if section else None):
            found.setdefault(combination, []).append(check)
    rows: list[tuple[str, str, str]] = []
    bands = []
    for state in sorted({item.limit_state for item in found}, key=lambda state: state.order):
        bands.append(len(rows))
        rows.append((state.name[:1].upper() + state.name[1:], "", ""))
        for item, checks in found.items():
            if item.limit_state == state:
                phis = ", ".join(_factor(value) + (" (override)" if own else "") for value, own in item.resistance)
                rows.append((_checks_words(checks), _loads_words(item.loads) or "Unfactored", phis or "—"))
    if not rows:
        return []
    kinds = sorted({kind for item in found for kind, _ in item.loads} & _TYPES.keys())
    key = "; ".join(f"{kind}, {_TYPES[kind]}" for kind in kinds)
    return [
        *heading("Load combinations and factors", 2, 150),
        table(("Checks", "Factored loads", "φ"), rows, (0, 1, 2), bands=bands, shares=(0.46, 0.44, 0.1)),
        note(" ".join([*([f"{key}."] if key else []), _UNLISTED, *dict.fromkeys(_reasons(found))])),
    ]
