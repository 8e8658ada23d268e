"""Each section and wall is checked once, and again only when something that it rests on changes."""

import threading

import pytest
from fixtures.big import big_project, counted_checks

from copestone.core import cli, memo
from copestone.core.calc.results import Results
from copestone.core.canceling import canceled_when
from copestone.core.engine import outcomes
from copestone.core.engine.outcomes import check_project, known_results
from copestone.core.engine.retaining import wall_job
from copestone.core.engine.wall.checks import search_wall
from copestone.core.errors import Canceled, InputError
from copestone.core.model.edits import append, put
from copestone.core.sketch.problems import verify
from copestone.core.storage import files


@pytest.fixture(autouse=True)
def fresh():
    memo.forget()
    yield
    memo.forget()


@pytest.fixture
def checked(monkeypatch):
    """Only the calls matter, so the checks themselves are left out."""
    for name in ("check_section", "check_layout"):
        monkeypatch.setattr(outcomes, name, lambda *_, **__: Results())
    with counted_checks() as names:
        yield names


@pytest.mark.parametrize("count", [2, 33, 66, 500])
def test_an_edit_checks_one_section_however_many_there_are(checked, count):
    small = big_project(2, 1)
    others = tuple(small.sections[0].but(name=f"Copy {number}") for number in range(count - 2))
    project = small.but(sections=small.sections + others)
    check_project(project)
    checked.clear()
    check_project(put(project, ("sections", 0, "wall", "height"), 250.0))
    check_project(project)
    check_project(project.but(units="SI", name="Other"))
    assert checked == ["Section 1"]


def test_whatever_a_part_rests_on_checks_it_again(checked):
    project = big_project(3, 2)
    product = [one.name for one in project.products].index(project.sections[0].wall.layers[0].product)
    everything = {*(part.name for part in project.sections), "Wall 1", "Wall 2"}
    for changed, expected in (
        (put(project, ("sections", 1, "barrier", "cover"), 2.5), {"Section 2", "Wall 1"}),
        (put(project, ("layouts", 1, "joints"), ()), {"Wall 2"}),
        (put(project, ("products", product, "steel_yield"), 50.0), everything),
        (put(project, ("prices", "fill"), 0.01), everything),
        (append(project, ("products",), project.products[0].but(name="Unused")), {"Wall 1", "Wall 2"}),
    ):
        check_project(project)
        checked.clear()
        stale = {part.name for part in (*changed.sections, *changed.layouts) if not known_results(part, changed)}
        check_project(changed)
        assert set(checked) == stale == expected


def test_a_changed_product_is_verified_in_the_sections_that_did_not_change():
    project = big_project(1, 0)
    with pytest.raises(InputError, match="Section “Section 1” › Wall › Layer 1: there is no product"):
        verify(project.but(products=()), project)


def test_checking_a_project_file_does_its_work_once(checked, tmp_path):
    files.write(big_project(2, 0), tmp_path / "a.copestone")
    memo.forget()
    checked.clear()
    cli.run(["convert", str(tmp_path / "a.copestone"), str(tmp_path / "b.copestone")])
    cli.run(["check", str(tmp_path / "a.copestone")])
    assert checked == ["Section 1", "Section 2"]


def test_two_threads_share_one_piece_of_work():
    kept, begun, may_end, calls = memo.ForEachName(), threading.Event(), threading.Event(), []

    def work():
        calls.append(1)
        begun.set()
        return may_end.wait(60)

    first = threading.Thread(target=kept.result, args=("a", 1, work))
    first.start()
    begun.wait(60)
    assert kept.known("a", 1) is None
    with canceled_when(lambda: True), pytest.raises(Canceled):
        kept.result("a", 1, work)
    may_end.set()
    assert kept.result("a", 1, work) is True and calls == [1]


def test_a_search_stops_where_it_is_canceled_and_leaves_nothing_behind():
    project, asked = big_project(1, 0), []
    job = wall_job(project.sections[0], project)
    with canceled_when(lambda: asked.append(1) or len(asked) > 3), pytest.raises(Canceled):
        search_wall(job)
    assert len(asked) == 4 and search_wall(job).status == "pass"
