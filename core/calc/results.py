"""The one result type, and the collection of them for a section or a wall."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import FrozenInstanceError, dataclass, field
from operator import attrgetter
from types import MappingProxyType
from typing import Any, Literal, NamedTuple, TypeVar

from copestone.core.calc.steps import Given, Message, Step, Value
from copestone.core.calc.subjects import Subject
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension

Status = Literal["pass", "fail", "incomplete"]
T = TypeVar("T")

# 32 in and 812.8 mm differ in the last bit. This is the arithmetic's noise, not a tolerance.
NOISE = 1e-12
_SEVERITY = {"pass": 0, "incomplete": 1, "fail": 2}


class Check(NamedTuple):
    subject: Subject
    status: Status
    demand: float | None = None
    capacity: float | None = None
    ratio: float | None = None
    dimension: Dimension = dim.NUMBER
    steps: Sequence[Step] = ()
    reason: Message | None = None
    station: float | None = None

    @property
    def id(self) -> str:
        return self.subject.id

    @property
    def severity(self) -> tuple[int, bool, float]:
        """Sorts the governing check last."""
        counts = self.status != "pass" or not self.subject.rule
        return _SEVERITY[self.status], counts, math.inf if self.ratio is None else self.ratio


class Finding(NamedTuple):
    """A result given for information only. It neither passes nor fails."""

    subject: Subject
    headline: Message
    steps: Sequence[Step]


def worst(checks: Iterable[Check]) -> Check | None:
    return max(checks, key=attrgetter("severity"), default=None)


def _message(text: Message | str) -> Message:
    return text if isinstance(text, Message) else Message(text)


@dataclass
class Results:
    """`details` holds what the figures need, by its type. `pending` is true until the slow searches are in."""

    checks: dict[str, Check] = field(default_factory=dict)
    values: dict[str, Value] = field(default_factory=dict)
    findings: dict[str, Finding] = field(default_factory=dict)
    warnings: list[Message] = field(default_factory=list)
    assumptions: list[Message] = field(default_factory=list)
    unchecked: list[Message] = field(default_factory=list)
    details: dict[type, Any] = field(default_factory=dict)
    pending: bool = False

    def compare(
        self, subject: Subject, demand: float, capacity: float, dimension: Dimension, steps: Sequence[Step]
    ) -> None:
        if not math.isfinite(demand + capacity):
            self.incomplete(subject, "The method gives no finite answer for this input.")
            return
        if capacity > 0:
            ratio = demand / capacity if demand > 0 else 0.0
            ratio = 1.0 if 1 < ratio < 1 + NOISE else ratio
            status = "pass" if ratio <= 1 else "fail"
            # Twice as fast as the constructor, and a wall makes dozens of these for each mouse move.
            check = tuple.__new__(Check, (subject, status, demand, capacity, ratio, dimension, steps, None, None))
        elif demand <= 0 and capacity == 0 and subject.rule:
            check = Check(subject, "pass", demand, capacity, 0.0, dimension, steps)
        else:
            check = Check(subject, "fail", demand, capacity, None, dimension, steps, Message("There is no capacity."))
        self.checks[subject.id] = check

    def require(self, subject: Subject, minimum: Given, provided: Given, steps: Sequence[Step] = ()) -> None:
        """A check that needs no calculation beyond its two values."""
        self.compare(subject, minimum.value, provided.value, minimum.dimension, [*steps, minimum, provided])

    def fail(self, subject: Subject, reason: Message | str, steps: Sequence[Step] = ()) -> None:
        self.checks[subject.id] = Check(subject, "fail", steps=steps, reason=_message(reason))

    def no_capacity(
        self, subject: Subject, demand: float, dimension: Dimension, reason: Message, steps: Sequence[Step] = ()
    ) -> None:
        self.checks[subject.id] = Check(subject, "fail", demand, 0.0, None, dimension, steps, reason)

    def withhold(self, reason: Message) -> "Results":
        """A copy in which no verdict is given, because what the checks rest on is in doubt."""
        copy = Results()
        copy.include(self)
        for check in self.checks.values():
            copy.incomplete(check.subject, reason)
        return copy

    def incomplete(self, subject: Subject, reason: Message | str) -> None:
        self.checks[subject.id] = Check(subject, "incomplete", reason=_message(reason))

    def report(self, key: str, value: float, dimension: Dimension = dim.NUMBER) -> None:
        self.values[key] = tuple.__new__(Value, (value, dimension))

    def inform(self, subject: Subject, headline: Message, steps: Sequence[Step]) -> None:
        self.findings[subject.id] = Finding(subject, headline, steps)

    def warn(self, text: Message | str) -> None:
        _add(self.warnings, [_message(text)])

    def assume(self, text: Message | str) -> None:
        _add(self.assumptions, [_message(text)])

    def not_checked(self, text: Message | str) -> None:
        """Names something that was not checked."""
        _add(self.unchecked, [_message(text)])

    def attach(self, detail: object) -> None:
        self.details[type(detail)] = detail

    def detail(self, kind: type[T]) -> T | None:
        return self.details.get(kind)

    def include(self, other: "Results") -> None:
        # A dictionary takes in a copy of a frozen view ten times as fast as the view itself.
        self.checks.update(other.checks.copy())
        self.values.update(other.values.copy())
        self.findings.update(other.findings.copy())
        self.details.update(other.details.copy())
        self.include_notes(other)

    def include_notes(self, other: "Results") -> None:
        _add(self.warnings, other.warnings)
        _add(self.assumptions, other.assumptions)
        _add(self.unchecked, other.unchecked)
        self.pending |= other.pending

    def frozen(self) -> "Results":
        """A view that refuses every change, for results that are shared."""
        view = object.__new__(_Frozen)
        locked = vars(view)
        for name, value in vars(self).items():
            kind = type(value)
            locked[name] = MappingProxyType(value) if kind is dict else tuple(value) if kind is list else value
        return view

    @property
    def governing(self) -> Check | None:
        return worst(self.checks.values())

    @property
    def status(self) -> Status:
        """Nothing passes while a search is outstanding, or when there was nothing to check."""
        statuses = {check.status for check in self.checks.values()}
        if "fail" in statuses:
            return "fail"
        return "pass" if statuses == {"pass"} and not self.pending else "incomplete"

    def groups(self) -> dict[str, list[Check]]:
        """The concrete's groups come first, and then the wall's, by limit state."""
        grouped: dict[str, list[Check]] = {}
        for check in self.checks.values():
            grouped.setdefault(check.subject.group, []).append(check)
        return dict(sorted(grouped.items(), key=lambda item: item[1][0].subject.order))


class _Frozen(Results):
    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError("Shared results cannot be changed. Include them in new ones.")


def _add(messages: list[Message], more: Iterable[Message]) -> None:
    for message in more:
        if message not in messages:
            messages.append(message)
