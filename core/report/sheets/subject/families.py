"""Which checks belong together, which of them leads, and which are worked in full."""

from collections.abc import Iterable, Iterator, Sequence

from copestone.core.calc.results import Check, worst
from copestone.core.calc.steps import Evaluation, Given, Tabulation
from copestone.core.engine.components import IMPACT
from copestone.core.engine.wall.slip import COMPOUND, GLOBAL
from copestone.core.report import notation

LayerFamily = Sequence[Check]
_IMPACT_LOAD = "Q_d"


def families(checks: Iterable[Check]) -> list[LayerFamily]:
    """Checks that differ only in their layer, together."""
    found: dict[str, list[Check]] = {}
    for check in checks:
        subject = check.subject
        found.setdefault(subject.of_layer(1).id if subject.layer else subject.id, []).append(check)
    return list(found.values())


def is_slip(check: Check) -> bool:
    return check.subject.is_a(GLOBAL, COMPOUND)


def takes_impact(check: Check) -> bool:
    return check.subject.limit_state == IMPACT and any(
        isinstance(step, Evaluation | Given) and step.symbol == _IMPACT_LOAD and step.value for step in check.steps
    )


def leaders(family: LayerFamily) -> list[tuple[Check, str]]:
    """The worst check, with its title. In an impact, the worst layer that takes the impact goes first."""
    top = worst(family) or family[0]
    if len(family) == 1:
        return [(top, top.subject.title)]
    failing = sum(check.status != "pass" for check in family)
    unmet = f"; {failing} do not pass" if failing > 1 else ""
    struck = [check for check in family if takes_impact(check)]
    if (first := worst(struck)) and not takes_impact(top):
        among = "takes" if len(struck) == 1 else f"worst of {len(struck)} with"
        return [
            (first, f"{first.subject.title} ({among} impact)"),
            (top, f"{top.subject.title} (takes no impact{unmet})"),
        ]
    return [(top, f"{top.subject.title} (worst of {len(family)}{unmet})")]


def to_work(group: Sequence[LayerFamily]) -> set[str]:
    """The ids of a group's checks that the standard sheets work in full.

    They are the governing one and those whose results it uses, and any that does not pass. A slip surface shares no
    step with the rest of its group, so the governing one of each sort is worked.
    """
    firsts = [leaders(family)[0][0] for family in group]
    slips, others = [check for check in firsts if is_slip(check)], [check for check in firsts if not is_slip(check)]
    chosen = [check for sort in (slips, others) if (check := worst(sort))]
    chosen += [check for family in group for check, _ in leaders(family) if check.status != "pass"]
    # In an impact the worst of all may be a layer that takes none, and so leads no family.
    chosen += filter(None, [worst(check for family in group for check in family)])
    if not any(map(weighs, chosen)):
        chosen += filter(None, [worst(filter(weighs, firsts))])
    given_by: dict[tuple[str, float], list[Check]] = {}
    for check in firsts:
        for step in check.steps if not check.subject.layer else ():
            if isinstance(step, Evaluation) and step.value not in (0, 1):
                given_by.setdefault((step.symbol, step.value), []).append(check)
    ids = {check.id for check in chosen}
    for check in chosen:
        for needed in _borrowed(check):
            givers = given_by.get(needed, [])
            if givers and not any(other.id in ids for other in givers):
                chosen.append(max(givers, key=lambda other: other.subject.region == check.subject.region))
                ids.add(chosen[-1].id)
    return ids


def weighs(check: Check) -> bool:
    """Whether it tables the weights of the parts, which a tabled check would only sum."""
    return any(isinstance(step, Tabulation) and "w_i" in dict(step.columns) for step in check.steps)


def _borrowed(check: Check) -> Iterator[tuple[str, float]]:
    """The symbol and value of each number that a check uses without calculating it."""
    for step, reading in notation.readings(check.steps):
        if isinstance(step, Given):
            yield step.symbol, step.value
        elif isinstance(step, Evaluation) and reading:
            yield from ((name, value) for name, value, _ in notation.plain_inputs(step, reading))
