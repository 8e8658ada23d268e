"""What a check is about. Its id, title, group and order all follow from these typed fields."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple


class LimitState(NamedTuple):
    """`order` places its checks among those of the other limit states."""

    key: str
    name: str
    order: int


class Region(NamedTuple):
    """A stretch of barrier. `hinges` is the yield-line equations' k, and `sides` counts the ways that a load spreads."""

    key: str
    name: str
    hinges: int
    sides: int

    @property
    def end(self) -> bool:
        return self.sides == 1

    @property
    def words(self) -> str:
        return f"in an {self.name}"


class Mode(NamedTuple):
    """A way to fail. A `rule` is a minimum or maximum size, which governs only when it is broken."""

    key: str
    title: str
    rule: bool = False


class Component(NamedTuple):
    """A part of the structure. Its checks are listed under `group`, and `order` places that group among the others.

    `implied` is a limit state that its ids do not name.
    """

    key: str
    group: str
    order: int
    implied: LimitState | None = None

    def check(self, key: str, title: str, source: str = "", *, rule: bool = False) -> "Subject":
        return Subject(self, Mode(key, title, rule), source, self.implied)


@dataclass(frozen=True, slots=True)
class Subject:
    component: Component
    mode: Mode
    source: str = ""
    limit_state: LimitState | None = None
    layer: int | None = None
    region: Region | None = None
    id: str = field(init=False, compare=False)

    def __post_init__(self) -> None:
        state = self.limit_state
        named = state and (self.layer or (self.component.implied and state != self.component.implied))
        words = (
            self.component.key,
            str(self.layer or ""),
            state.key if state and named else "",
            self.region.key if self.region else "",
            self.mode.key,
        )
        object.__setattr__(self, "id", ".".join(filter(None, words)))

    def __hash__(self) -> int:
        return hash(self.id)

    @property
    def rule(self) -> bool:
        return self.mode.rule

    @property
    def title(self) -> str:
        title = f"Layer {self.layer} {self.mode.title.lower()}" if self.layer else self.mode.title
        return f"{title}, {self.region.name}" if self.region else title

    @property
    def group(self) -> str:
        return f"{self.component.group} ({self.limit_state.name})" if self.limit_state else self.component.group

    @property
    def full_title(self) -> str:
        return f"{self.group} › {self.title}"

    @property
    def order(self) -> tuple[int, int]:
        """Of its group. Within a group, checks stay in the order in which they were made."""
        return self.limit_state.order if self.limit_state else 0, self.component.order

    def is_a(self, *others: "Subject") -> bool:
        """Whether it is one of those checks, in any limit state, layer or region."""
        return any(self.mode.key == other.mode.key and self.component == other.component for other in others)

    def at(self, region: Region) -> "Subject":
        return replace(self, region=region)

    def under(self, limit_state: LimitState, source: str = "") -> "Subject":
        return replace(self, limit_state=limit_state, source=source or self.source)

    def of_layer(self, number: int | None) -> "Subject":
        return replace(self, layer=number)
