"""A section's named sizes. Setting one gives a usable section that has that size, or a refusal."""

import math
from dataclasses import dataclass

from copestone.core.errors import InputError
from copestone.core.memo import for_the_same_object
from copestone.core.model.section import Section
from copestone.core.model.unlikely import unlikely
from copestone.core.sketch.editing.integrity import verify_stretched
from copestone.core.sketch.editing.stretches import stretches
from copestone.core.sketch.shaping.stretch import Stretch
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.format import quantity
from copestone.core.units.registry import FT, IN, MM

USUAL = {
    "slab.width": (2 * FT, 15 * FT),
    "slab.thickness": (4 * IN, 36 * IN),
    "slab.depth": (6 * IN, 60 * IN),
    "barrier.height": (27 * IN, 90 * IN),
    "moment_slab.shape.overall_width": (2 * FT, 16 * FT),
}
_EXACT = 1e-4 * IN


@dataclass(frozen=True)
class NamedSize:
    """A size that is an input of its own has that input's path, joined by dots, as its `key`."""

    key: str
    section: Section
    stretch: Stretch

    @property
    def label(self) -> str:
        return self.stretch.label

    @property
    def dimension(self) -> Dimension:
        return self.stretch.dimension

    @property
    def value(self) -> float:
        return self.stretch.value

    def to(self, value: float, system: System | None = None) -> Section:
        """With a `system`, a refusal names the limit in it. Searches leave it out, as finding the limit takes time."""
        try:
            return self._tried(value)
        except InputError as error:
            if system is None or math.isnan(value):
                raise InputError(error.cause, self.label) from None
        limit, beyond = self.limit(value, system)
        cause = f"must be at {'least' if value < self.value else 'most'} {quantity(limit, self.dimension, system, 6)}"
        cause += f", or {beyond}" if beyond else ""
        raise InputError(f"{cause}. {self.doubt(value, system)}".rstrip(" ."), self.label)

    def doubt(self, value: float, system: System) -> str:
        """What is unlikely about a value, with the unit that was probably meant."""
        found = unlikely(self.label, value, self.dimension, USUAL[self.key]) if self.key in USUAL else None
        return found.text(system) if found else ""

    def limit(self, toward: float, system: System) -> tuple[float, str]:
        """The last round value that can be had on the way to one that cannot, and what stops it there."""
        step = 1 * MM if system == "SI" else 0.01 * (FT if self.dimension is dim.LENGTH else IN)
        step = math.copysign(step, toward - self.value)
        low, high = self._range
        good = start = math.floor(self.value / step + 1e-6)
        bad = max(math.ceil(min(max(toward, low - 2 * abs(step)), high + 2 * abs(step)) / step - 1e-6), good + 1)
        while bad - good > 1:
            middle = (good + bad) // 2
            good, bad = (middle, bad) if self._obstacle(middle * step) is None else (good, middle)
        return (self.value if good == start else good * step), self._obstacle(bad * step) or ""

    @property
    def _range(self) -> tuple[float, float]:
        """An outline that was drawn beyond the range may stay there, or come back."""
        return min(self.stretch.low, self.value), max(self.stretch.high, self.value)

    def _is_in_range(self, value: float) -> bool:
        low, high = self._range
        return low - 1e-9 * abs(low) <= value <= high + 1e-9 * abs(high)

    def _obstacle(self, value: float) -> str | None:
        try:
            self._tried(value)
        except InputError as error:
            return error.cause if self._is_in_range(value) else ""
        return None

    def _tried(self, value: float) -> Section:
        if not self._is_in_range(value):
            low, high = (quantity(end, self.dimension, "US") for end in self._range)
            raise InputError(f"must be between {low} and {high}")
        changed = self.stretch.change(value)
        if not self.key.startswith("wall."):
            verify_stretched(self.section, changed)
        after = sizes(changed).get(self.key)
        if after is None or abs(after.value - value) > _EXACT:
            raise InputError(self.stretch.stuck)
        return changed


@for_the_same_object
def sizes(section: Section) -> dict[str, NamedSize]:
    """The drawing and each field ask for them in turn."""
    return {key: NamedSize(key, section, stretch) for key, stretch in stretches(section).items()}
