"""What a check is about. Its id, title, group and order all follow from these typed fields."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from copestone.core.memo import constant


class LimitState(NamedTuple):
    """`order` places its checks among those of the other limit states."""

    key: str
    name: str
    order: int


class Region(NamedTuple):
    """A stretch of barrier. `hinges` is the yield-line equations' k; `sides` counts the ways that a load spreads."""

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
    """A way to fail. A `rule` is a minimum or maximum size, which governs only when it is broken.

    `shows` names what is highlighted on the drawing, if not what its component shows. `advice` tells the designer
    what to do when no fix is found.
    """

    key: str
    title: str
    rule: bool = False
    shows: tuple[str, ...] | None = None
    advice: str = ""


class Component(NamedTuple):
    """A part of the structure. Its checks are listed under `group`, and `order` places that group among the others.

    Its ids name their limit state, unless that is the `implied` one. Those of a `layered` component name it only after
    a layer's number.
    """

    key: str
    group: str
    order: int
    shows: tuple[str, ...] = ()
    of_the_wall: bool = False
    implied: LimitState | None = None
    layered: bool = False

    def check(
        self,
        key: str,
        title: str,
        source: str = "",
        *,
        rule: bool = False,
        shows: tuple[str, ...] | None = None,
        advice: str = "",
    ) -> "Subject":
        return Subject(self, Mode(key, title, rule, shows, advice), source, self.implied)


@dataclass(frozen=True)
class Subject:
    """One check. A module declares it once, and places it with `at`, `under` and `of_layer`."""

    component: Component
    mode: Mode
    source: str = ""
    limit_state: LimitState | None = None
    layer: int | None = None
    region: Region | None = None

    def __hash__(self) -> int:
        return hash(self.id)

    @cached_property
    def id(self) -> str:
        """Its key in the results, the JSON and the command line. A released id never changes."""
        component, state = self.component, self.limit_state
        words = [component.key]
        if self.layer is not None:
            words.append(str(self.layer))
        if state and state != component.implied and (self.layer is not None or not component.layered):
            words.append(state.key)
        if self.region:
            words.append(self.region.key)
        if self.mode.key:
            words.append(self.mode.key)
        return ".".join(words)

    @cached_property
    def rule(self) -> bool:
        return self.mode.rule

    @cached_property
    def title(self) -> str:
        title = f"Layer {self.layer} {self.mode.title.lower()}" if self.layer else self.mode.title
        return f"{title}, {self.region.name}" if self.region else title

    @cached_property
    def group(self) -> str:
        return f"{self.component.group} ({self.limit_state.name})" if self.limit_state else self.component.group

    @property
    def full_title(self) -> str:
        return f"{self.group} › {self.title}"

    @property
    def order(self) -> tuple[int, int]:
        """Of its group. Within a group, checks stay in the order in which they were made."""
        return self.limit_state.order if self.limit_state else 0, self.component.order

    def is_a(self, *kinds: "Subject | Component") -> bool:
        """Whether it is one of those checks, in any limit state, layer or region, or a check of those components."""
        for kind in kinds:
            if isinstance(kind, Component):
                if self.component == kind:
                    return True
            elif self.mode.key == kind.mode.key and self.component == kind.component:
                return True
        return False

    def at(self, region: Region) -> "Subject":
        return _placed(self, self.source, self.limit_state, self.layer, region)

    def under(self, limit_state: LimitState, source: str = "") -> "Subject":
        return _placed(self, source or self.source, limit_state, self.layer, self.region)

    def of_layer(self, number: int | None) -> "Subject":
        return _placed(self, self.source, self.limit_state, number, self.region)

    def titled(self, title: str) -> "Subject":
        return replace(self, mode=self.mode._replace(title=title))


# A drag asks for the same subjects at every mouse move. Each is made, and its words derived, only once.
@constant
def _placed(
    subject: Subject, source: str, limit_state: LimitState | None, layer: int | None, region: Region | None
) -> Subject:
    return Subject(subject.component, subject.mode, source, limit_state, layer, region)
