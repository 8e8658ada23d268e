"""Examples that have been weakened, and watchers of progress."""

import random

import pytest

from copestone.core.design.constructability import verified
from copestone.core.errors import Canceled, InputError
from copestone.core.model.edits import enter
from copestone.core.model.part import at
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.storage.examples import EXAMPLES, WHOLE_WALL, example

# Each named size or field, with the range of the factor that weakens it.
_WEAKENINGS = {
    "barrier.height": (0.8, 0.98),
    "barrier.top_width": (0.75, 0.95),
    "slab.width": (0.5, 0.9),
    "moment_slab.length": (0.15, 0.5),
    "wall.reinforcement_length": (0.5, 0.8),
    "wall.toe.embedment": (0.3, 0.8),
    "footing.width": (0.6, 0.9),
    "pier.offset": (0.3, 0.6),
    "post_and_beam.post_depth": (0.5, 0.9),
    ("barrier", "vertical_bars", "spacing"): (1.5, 2.6),
    ("barrier", "end_length"): (0.3, 0.6),
    ("moment_slab", "transverse_bars", "spacing"): (1.5, 2.5),
    ("deck", "anchors", "spacing"): (1.5, 3),
    ("wall", "layers", 0, "spacing"): (1.3, 3),
    ("wall", "layers", 2, "spacing"): (1.5, 3),
    ("wall", "panel", "steel_area"): (0.2, 0.5),
}


def _weaken(section, key, factor):
    """None if the section has no such part."""
    try:
        size = sizes(section)[key] if isinstance(key, str) else None
        value = factor * (size.value if size else at(section, key))
    except (KeyError, AttributeError, TypeError):
        return None
    return size.to(value) if size else enter(section, key, value)


@pytest.fixture(scope="session")
def weakened():
    """From a seed, an example in US or SI with up to four of its inputs made worse, `sparing` some."""

    def make(seed, sparing=()):
        keys, dice = [key for key in EXAMPLES if key not in (WHOLE_WALL, "loaded-wall")], random.Random(seed)
        project = example(keys[seed // 2 % len(keys)]).but(units=("US", "SI")[seed % 2])
        section, left = project.sections[0], 4
        for key in dice.sample(list(_WEAKENINGS), len(_WEAKENINGS)):
            try:
                if left and key not in sparing and (weaker := _weaken(section, key, dice.uniform(*_WEAKENINGS[key]))):
                    section, left = verified(weaker, section, project), left - 1
            except InputError:
                continue
        return section, project.but(sections=(section,))

    return make


@pytest.fixture(scope="session")
def watched():
    """Runs slow work to see that its progress only rises, up to 1, and again to see that it stops when canceled."""

    def watch(work):
        seen, again = [], []
        work(seen.append)
        assert len(seen) > 2 and seen[0] >= 0 and seen[-1] == pytest.approx(1)
        assert seen == sorted(seen)

        def cancel(done):
            again.append(done)
            if len(again) == len(seen) // 2:
                raise Canceled

        with pytest.raises(Canceled):
            work(cancel)
        assert len(again) == len(seen) // 2

    return watch
