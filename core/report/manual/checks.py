"""A paragraph for every check, from its declaration."""

import importlib
import pkgutil
from collections.abc import Iterable, Iterator

from copestone.core import engine
from copestone.core.calc.subjects import Subject
from copestone.core.memo import constant
from copestone.core.report.manual.topics import Topic, literal, meanings, method_link

INTRO = (
    "Select a check and press F1 to come to its paragraph. A check passes while its ratio of demand to capacity is at "
    "most 1. The marks † and ‡ are explained under [impact loads](methods-slab.md)."
)


def check_key(subject: Subject) -> tuple[str, ...]:
    """A check has one topic, whatever its limit state, layer or region."""
    return subject.component.key, subject.mode.key


def check_topics(more: Iterable[Subject] = ()) -> list[Topic]:
    """`more` are those on view. A few checks are only declared as they are made."""
    subjects = {check_key(subject): subject for subject in (*more, *_declared())}
    return [_topic(subject) for subject in sorted(subjects.values(), key=lambda subject: subject.component.order)]


@constant
def _declared() -> tuple[Subject, ...]:
    names = (module.name for module in pkgutil.walk_packages(engine.__path__, f"{engine.__name__}."))
    return tuple(subject for name in names for subject in _within(list(vars(importlib.import_module(name)).values())))


def _within(value: object) -> Iterator[Subject]:
    if isinstance(value, Subject):
        yield value
    elif isinstance(value, tuple | list):
        for item in value:
            yield from _within(item)


def _topic(subject: Subject) -> Topic:
    component, mode = subject.component, subject.mode
    name = ".".join(check_key(subject))
    known = meanings()["checks"]
    listed = f"It is listed under {component.group}, where selecting it shows what is compared."
    words = [known.get(name) or known.get(component.key, listed)]
    if mode.rule:
        words.append("It is a limit, and governs only when it is not met.")
    if subject.source:
        words.append(f"Source: {subject.source}.")
    if mode.advice:
        words.append(f"If it does not pass: {mode.advice}")
    text = f"{literal(' '.join(words))} {method_link(name, component.key)}".strip()
    return Topic(check_key(subject), component.group, mode.title, text)
