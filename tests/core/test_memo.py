"""Remembered results have one owner, and cannot be changed by those who share them."""

import re
from dataclasses import FrozenInstanceError
from importlib.resources import files
from pathlib import Path

import pytest

from copestone.core import memo
from copestone.core.engine.retaining import check_retaining
from copestone.core.engine.section import check_concrete
from copestone.core.storage.examples import OPENING_EXAMPLE, example


def test_no_module_keeps_a_cache_of_its_own():
    sources = [path for name in ("core", "app") for path in Path(str(files(f"copestone.{name}"))).rglob("*.py")]
    own = [path.name for path in sources if re.search(r"lru_cache|^@cache\b", path.read_text("utf-8"), re.MULTILINE)]
    assert own == ["memo.py"]


@pytest.mark.parametrize("keep", [memo.remembered, memo.remembered_widely, memo.for_the_same_object])
def test_a_result_is_kept_until_it_is_forgotten(keep):
    work, argument = keep(lambda value: [value]), ("a", 1)
    first = work(argument)
    assert work(argument) is first
    memo.forget()
    assert work(argument) == first and work(argument) is not first


def test_only_the_latest_owner_keeps_its_results():
    work = memo.for_the_latest(lambda owner, value: [owner, value])
    first = work("one")(1)
    assert work("one")(1) is first
    assert work("two")(1) == ["two", 1]
    assert work("one")(1) is not first


def test_only_the_results_not_yet_known_are_made_and_in_one_call():
    calls = []
    work = memo.together_for_the_latest(lambda owner, keys: calls.append(keys) or [owner * key for key in keys])
    assert work("a")([1, 2]) == ["a", "aa"]
    assert work("a")([3, 2, 4]) == ["aaa", "aa", "aaaa"]
    assert work("a")([4]) == ["aaaa"]
    assert work("b")([2]) == ["bb"]
    assert calls == [[1, 2], [3, 4], [2]]


def test_shared_results_refuse_every_change():
    project = example(OPENING_EXAMPLE)
    for shared in (check_concrete(project.sections[0]), check_retaining(project.sections[0], project, False)):
        check = shared.governing
        with pytest.raises(TypeError):
            shared.fail(check.subject, "Changed.")
        with pytest.raises(AttributeError):
            shared.warn("Changed.")
        with pytest.raises(FrozenInstanceError):
            shared.pending = False
        assert shared.governing is check
