import json
import random
from functools import partial

import pytest

from copestone.core import cli
from copestone.core.design.barrier_search import Ranges, complete, default_ranges, search_barrier
from copestone.core.design.completion import at_width, with_bars
from copestone.core.design.ranges import starting_ranges
from copestone.core.design.trial import misfits
from copestone.core.engine.section import check_concrete, check_section
from copestone.core.errors import InputError
from copestone.core.model.barrier import Moments
from copestone.core.model.edits import put
from copestone.core.model.overrides import Overrides
from copestone.core.model.project import Prices
from copestone.core.sketch.cage import footing_bars
from copestone.core.storage import files
from copestone.core.storage.examples import example
from copestone.core.units.registry import FT, IN, KIP, MM

# MwRSF TRP-03-190-08, Table 2: width, stirrups and bars, with the capacity in kip and the cost per foot.
TABLE_2 = {
    (7.5, "#6", 18, "#4", 4): (51.90, 14.92),
    (7.5, "#6", 24, "#4", 6): (50.26, 14.47),
    (7.5, "#6", 24, "#5", 4): (50.87, 14.64),
    (8, "#4", 12, "#4", 6): (51.08, 14.21),
    (8, "#4", 12, "#5", 4): (51.66, 14.38),
    (8, "#5", 18, "#4", 6): (51.91, 14.41),
    (8, "#5", 18, "#5", 4): (52.49, 14.57),
    (8, "#6", 24, "#4", 6): (53.90, 14.81),
    (8, "#6", 24, "#5", 4): (54.50, 14.97),
}
BARRIERS = ["barrier-on-a-wall", "cast-in-place", "test-wall", "bridge-deck", "bolted-unit", "pier-protection"]


def mwrsf(force=50 * KIP):
    project = example("pier-protection").but(prices=Prices())
    return put(project, ("sections", 0, "overrides"), Overrides(transverse_force=force))


def searched(project):
    return search_barrier(project.sections[0], project, default_ranges(project.sections[0]))


def completed(project, key):
    candidate = next(item for item in searched(project).passing if item[:5] == key)
    return complete(project.sections[0], project, candidate, default_ranges(project.sections[0]))


def optimize(project, folder, *options):
    files.write(project, folder / "design.toml")
    return cli.run(["optimize", str(folder / "design.toml"), *options])


def test_the_nine_designs_under_15_dollars_a_foot():
    found = searched(mwrsf())
    cheap = {item[:5]: (item.capacity, item.cost * FT) for item in found.passing if item.cost * FT < 15}
    assert found.examined == 900 and cheap.keys() == TABLE_2.keys()
    for key, (capacity, cost) in cheap.items():
        assert capacity == pytest.approx(TABLE_2[key][0], rel=0.003)
        assert cost == pytest.approx(TABLE_2[key][1], abs=0.005)


def test_the_end_region_takes_number_5_at_6_inches():
    project = mwrsf()
    section = completed(project, (8, "#6", 24, "#4", 6)).section
    assert (section.barrier.end_vertical_bars.size, section.barrier.end_vertical_bars.spacing) == ("#5", 6)
    assert section.barrier.end_length == 5 * FT
    assert check_section(section, project).status == "pass"


def test_a_footing_is_not_shrunk_until_it_would_crush_or_lose_the_stirrups():
    project = mwrsf()
    section = completed(project, (8, "#6", 24, "#4", 6)).section

    def crushes(footing):
        return any("crush" in item.text("US") for item in check_concrete(section.but(footing=footing)).warnings)

    assert not crushes(section.footing) and crushes(section.footing.but(width=14.0, depth=14.0))
    # A hooked #6 bar develops in 14.2 in.
    assert section.footing.depth >= 14.2 + section.footing.cover


@pytest.mark.parametrize("key", BARRIERS)
def test_candidates_agree_with_the_ordinary_checks(key):
    project = example(key)
    for item in random.Random(1).sample(searched(project).candidates, 40):
        section = with_bars(at_width(project.sections[0], project, item.width), item, item, "US")
        results = check_concrete(section)
        assert item.capacity == pytest.approx(results.checks["barrier.interior"].capacity, rel=1e-12)
        assert item.cost == pytest.approx(check_section(section.but(wall=None), project).values["barrier.cost"].value)
        own = [
            check for name, check in results.checks.items() if name.startswith(("barrier.interior", "barrier.least"))
        ]
        passes = all(check.status == "pass" for check in own)
        assert item.passes == passes or (passes and misfits(section))


@pytest.mark.parametrize("system", ["US", "SI"])
@pytest.mark.parametrize("key", BARRIERS)
def test_a_completed_barrier_passes_and_names_what_else_does_not(key, system):
    project = example(key).but(units=system)
    section, _, unmet = completed(project, searched(project).passing[0][:5])
    left = [check for check in check_section(section, project, False).checks.values() if check.status != "pass"]
    assert not any(check.id.startswith(("barrier.", "footing.")) for check in left)
    assert all(check.subject.title in unmet[0].text(system) for check in left)
    assert bool(unmet) == bool(left)


def test_the_frontier_holds_what_nothing_cheaper_beats():
    found = searched(mwrsf())
    for item in found.candidates:
        assert any(best.cost <= item.cost and best.capacity >= item.capacity for best in found.frontier)
    assert [item.capacity for item in found.frontier] == sorted({item.capacity for item in found.frontier})


def test_metric_bars_give_metric_ranges():
    section = put(example("pier-protection").sections[0], ("barrier", "vertical_bars", "size"), "16 mm")
    ranges = default_ranges(section)
    assert ranges.stirrup_sizes == ("12 mm", "14 mm", "16 mm", "20 mm")
    assert [width / MM for width in ranges.widths] == pytest.approx([150, 160, 170, 180, 190, 200])


def test_the_windows_ranges_are_round_and_take_in_the_barrier_as_it_is():
    project = example("pier-protection")
    section = at_width(project.sections[0], project, 310 * MM)
    ranges = starting_ranges(section, "SI")
    assert [round(width / MM, 3) for width in ranges.widths] == list(range(190, 311, 10))
    assert section.barrier.vertical_bars.spacing in ranges.stirrup_spacings


def test_a_metric_barrier_gets_a_footing_with_metric_bars():
    project = example("pier-protection").but(units="SI")
    section = project.sections[0]
    ranges = default_ranges(put(section, ("barrier", "vertical_bars", "size"), "16 mm"))
    footing = complete(section, project, search_barrier(section, project, ranges).passing[0], ranges).section.footing
    assert all(bars.size.endswith("mm") for end in (False, True) for bars in footing_bars(footing, end))


def test_typed_moments_do_not_outlive_the_search():
    project = put(mwrsf(), ("sections", 0, "barrier", "moments"), Moments(wall=9999.0, cantilever=999.0))
    assert searched(project).candidates == searched(mwrsf()).candidates
    assert completed(project, (8, "#6", 24, "#4", 6)).section.barrier.moments is None


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"widths": tuple(6 + index / 100 for index in range(2000))}, "360,000 configurations"),
        ({"widths": tuple(6 + index / 100 for index in range(400))}, "72,000 configurations with 22,800 sections"),
        ({"bar_counts": ()}, "Bar counts: the range is empty"),
        ({"stirrup_spacings": (0.1 * IN,)}, "Stirrup spacings"),
        ({"bar_sizes": ("#2",)}, "Bar sizes"),
    ],
)
def test_a_range_that_cannot_be_searched_is_refused_before_any_work(changes, words):
    project, seen = mwrsf(), []
    ranges = Ranges(**default_ranges(project.sections[0])._asdict() | changes)
    with pytest.raises(InputError, match=words):
        search_barrier(project.sections[0], project, ranges, seen.append)
    assert seen == []


def test_a_section_with_no_barrier_or_no_load_is_refused():
    with pytest.raises(InputError, match="no concrete barrier"):
        searched(example("block-wall"))
    with pytest.raises(InputError, match="no load"):
        searched(put(example("bridge-deck"), ("sections", 0, "test_level"), None))


def test_progress_and_cancel(watched):
    project = mwrsf()
    watched(partial(search_barrier, project.sections[0], project, default_ranges(project.sections[0])))


@pytest.mark.parametrize(("system", "cost", "unit"), [("US", 14.21, "1/ft"), ("SI", 46.62, "1/m")])
def test_the_command_lists_those_that_pass_cheapest_first(system, cost, unit, tmp_path, capsys):
    assert optimize(mwrsf(), tmp_path, "--json", "--units", system) == 0
    found = json.loads(capsys.readouterr().out)
    costs = [item["cost"]["value"] for item in found["candidates"]]
    assert found["examined"] == 900 and costs == sorted(costs)
    assert found["candidates"][0]["cost"] == {"value": pytest.approx(cost, abs=0.01), "unit": unit}
    assert all(item["capacity"]["value"] >= found["demand"]["value"] for item in found["candidates"])


def test_the_command_prints_a_table_or_says_that_none_passes(tmp_path, capsys):
    assert optimize(mwrsf(), tmp_path) == 0
    assert "$14.21/ft" in capsys.readouterr().out
    assert optimize(mwrsf(400 * KIP), tmp_path) == 1
    assert "None of 900" in capsys.readouterr().out
