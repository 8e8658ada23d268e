import csv
import json
import random
from functools import partial
from pathlib import Path

import pytest

from copestone.core import cli
from copestone.core.design.search.barrier_search import Ranges, complete, default_ranges, search_barrier
from copestone.core.design.search.end_region import at_width, with_bars
from copestone.core.design.search.ranges import starting_ranges
from copestone.core.engine.section import check_concrete, check_section
from copestone.core.errors import InputError
from copestone.core.model.barrier import Moments
from copestone.core.model.bars import Dowel
from copestone.core.model.edits import put
from copestone.core.model.overrides import Overrides
from copestone.core.model.project import Prices
from copestone.core.report.validation import case_project
from copestone.core.sketch.supports.footing import footing_bars
from copestone.core.storage import files
from copestone.core.storage.examples import example
from copestone.core.units.registry import FT, IN, KIP, MM, PLF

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
    for bars in ("vertical_bars", "end_vertical_bars"):
        project = put(project, ("sections", 0, "barrier", bars, "cut_length"), 85.0)  # As the report weighs them.
    project = put(project, ("sections", 0, "barrier", "vertical_bars", "cut_length"), 85 * IN)
    return put(project, ("sections", 0, "overrides"), Overrides(transverse_force=force))


def searched(project):
    return search_barrier(project.sections[0], project, default_ranges(project.sections[0]))


def completed(project, key):
    candidate = next(item for item in searched(project).passing if item[:5] == key)
    return complete(project.sections[0], project, candidate)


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
        return check_concrete(section.but(footing=footing)).checks["footing.end.crushing"].status != "pass"

    assert not crushes(section.footing) and crushes(section.footing.but(width=14.0, depth=14.0))
    # A hooked #6 bar develops in 14.2 in.
    assert section.footing.depth >= 14.2 + section.footing.cover


def test_the_search_gives_every_row_of_mwrsf_table_a1():
    project = case_project("mwrsf-190")
    section = project.sections[0].but(footing=None, pier=None)
    section = put(section, ("barrier", "vertical_bars", "cut_length"), 85.0)
    found = {item[:5]: item for item in search_barrier(section, project, default_ranges(section)).candidates}
    table = Path(__file__).parents[2] / "engine" / "concrete" / "mwrsf-table-a1.csv"
    rows = list(csv.DictReader(table.read_text(encoding="utf-8").splitlines()[1:]))
    assert len(rows) == 845
    for row in rows:
        vertical = f"#{row['stirrup_size']}", float(row["stirrup_spacing_in"])
        item = found[float(row["width_in"]), *vertical, f"#{row['long_size']}", int(row["long_count"])]
        ours = {
            "factored_capacity_kip": item.capacity,
            "critical_length_ft": item.critical_length / FT,
            "steel_lb_per_ft": item.steel_weight / PLF,
            "cost_usd_per_ft": item.cost * FT,
        }
        assert ours == pytest.approx({key: float(row[key]) for key in ours}, rel=0.012), row


VERTICAL_BARS = ("barrier", "vertical_bars")
DOWEL = Dowel(size="#5", spacing=12.0, start=(5.0, -7.0), end=(5.0, 16.0), start_anchorage="hooked")
VARIANTS = [
    *((key, {}) for key in (*BARRIERS, "txdot-sstr", "mndot-type-s")),
    ("barrier-on-a-wall", {(*VERTICAL_BARS, "embedment"): 9 * IN}),
    ("barrier-on-a-wall", {("moment_slab", "precast_unit_length"): 6 * FT}),
    ("cast-in-place", {(*VERTICAL_BARS, "lap"): 14 * IN, (*VERTICAL_BARS, "top_end"): "straight"}),
    ("cast-in-place", {("barrier", "beam_depth"): 10 * IN, ("barrier", "coating"): "epoxy"}),
    ("bridge-deck", {("barrier", "joint_spacing"): 16 * FT, ("barrier", "dowels"): (DOWEL,)}),
    # Its end bars add a hinge that governs inside.
    ("bolted-unit", {("deck", "connection"): "cast in place", ("barrier", "cover"): 0.36 * IN}),
    ("bridge-deck", {("deck", "thickness"): 7 * IN, (*VERTICAL_BARS, "faces"): "traffic"}),
]


@pytest.mark.parametrize(("key", "changes"), VARIANTS)
def test_candidates_agree_with_the_ordinary_checks(key, changes):
    project = example(key)
    for path, value in changes.items():
        project = put(project, ("sections", 0, *path), value)
    found = searched(project)
    wrongly_refused = 0
    for item in [*random.Random(1).sample(found.candidates, 25), *found.passing[:10]]:
        section = with_bars(at_width(project.sections[0], project, item.width), item._replace(end=None))
        results = check_section(section.but(wall=None), project)
        assert item.capacity == pytest.approx(results.checks["barrier.interior"].capacity, rel=1e-12)
        assert item.cost == pytest.approx(results.values["barrier.cost"].value)
        checks = check_concrete(with_bars(section, item)).checks
        own = (name for name in checks if name.startswith(("barrier.", "bars.", "coping.cut", "coping.shear")))
        left = [
            name for name in (*own, *(name for name in checks if "anchorage" in name)) if checks[name].status != "pass"
        ]
        assert not (item.passes and left), item
        wrongly_refused += not item.passes and not left
    # The strength of a wide cut is put a little low.
    assert wrongly_refused <= (1 if project.sections[0].barrier_length else 0)


def test_a_barrier_whose_bars_miss_its_support_has_no_candidate():
    assert not searched(put(example("bridge-deck"), ("sections", 0, *VERTICAL_BARS, "embedment"), 3 * IN)).passing


def test_end_regions_leave_an_interior():
    for key in ("barrier-on-a-wall", "bolted-unit"):
        project = example(key)
        longest = max((item.end.length for item in searched(project).passing if item.end), default=0.0)
        assert longest <= project.sections[0].unit_length / 3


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
    assert ranges.vertical_sizes == ("12 mm", "14 mm", "16 mm", "20 mm")
    assert [width / MM for width in ranges.widths] == pytest.approx([150, 160, 170, 180, 190, 200])


def test_the_windows_ranges_are_round_and_take_in_the_barrier_as_it_is():
    project = example("pier-protection")
    section = at_width(project.sections[0], project, 310 * MM)
    ranges = starting_ranges(section, "SI")
    assert [round(width / MM, 3) for width in ranges.widths] == list(range(190, 311, 10))
    assert section.barrier.vertical_bars.spacing in ranges.vertical_spacings


def test_a_metric_barrier_gets_a_footing_with_metric_bars():
    project = example("pier-protection").but(units="SI")
    section = project.sections[0]
    ranges = default_ranges(put(section, ("barrier", "vertical_bars", "size"), "16 mm"))
    footing = complete(section, project, search_barrier(section, project, ranges).passing[0]).section.footing
    assert all(bars.size.endswith("mm") for end in (False, True) for bars in footing_bars(footing, end))


def test_user_defined_capacities_do_not_outlive_the_search():
    project = put(mwrsf(), ("sections", 0, "barrier", "moments"), Moments(wall=9999.0, cantilever=999.0))
    assert searched(project).candidates == searched(mwrsf()).candidates
    assert completed(project, (8, "#6", 24, "#4", 6)).section.barrier.moments is None


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"widths": tuple(6 + index / 100 for index in range(2000))}, "360,000 configurations"),
        ({"widths": tuple(6 + index / 100 for index in range(400))}, "72,000 configurations with 22,800 sections"),
        ({"bar_counts": ()}, "Longitudinal bar counts: the range is empty"),
        ({"vertical_spacings": (0.1 * IN,)}, "Vertical bar spacings"),
        ({"bar_sizes": ("#2",)}, "Longitudinal bar sizes"),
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
