import itertools
import math
import re

import pytest
from fixtures.parallel_ramp import parallel_ramp

from copestone.core import cli
from copestone.core.design.layout.arrange import place_zones, step_pad
from copestone.core.design.whole_wall.layout_fixes import layout_fixes
from copestone.core.design.whole_wall.wall_design import design_wall
from copestone.core.engine.layout.along import check_layout
from copestone.core.engine.layout.columns import columns_of, laid
from copestone.core.engine.layout.places import places_of, section_at
from copestone.core.engine.retaining import check_retaining
from copestone.core.errors import Canceled, InputError
from copestone.core.model.edits import put
from copestone.core.model.facing import FacingSystem
from copestone.core.model.layout import ColumnRun, Layout, Obstruction, RunLayer, Zone
from copestone.core.report.proposals import designed_words, unpassed_words
from copestone.core.sketch.problems import verify
from copestone.core.storage import files
from copestone.core.storage.examples import WHOLE_WALL, example
from copestone.core.units.registry import FT, IN, MM

RAMP = example(WHOLE_WALL)
WALL, LAYOUT = ("sections", 0, "wall"), ("layouts", 0)
# Without the soils around it, a wall has no slip surfaces to search.
QUICK = put(put(RAMP, (*WALL, "foundation"), None), (*WALL, "retained_fill"), None)
STILL = put(put(RAMP, (*WALL, "seismic"), None), (*WALL, "barrier_load"), False)


def walled(project, rows, **changes):
    """The project with one wall, on a profile in feet."""
    profile = tuple(tuple(float(value * FT) for value in row) for row in rows)
    zone = Zone(start=profile[0][0], end=profile[-1][0], section=project.sections[0].name)
    return verify(project.but(layouts=(Layout(name="Wall", profile=profile, zones=(zone,)).but(**changes),)))


def designed(project, *locks):
    found = design_wall(project.layouts[0], project, frozenset(locks))
    return found, columns_of(found.layout, verify(project.but(layouts=(found.layout,))))


def unpassed(results):
    """Leaving out the checks that need the soils that QUICK lacks."""
    lacking = ("wall.seismic", "path.external")
    return {key for key, check in results.checks.items() if check.status != "pass" and not key.startswith(lacking)}


def price(column, project):
    """Of the fill and the strips, which are all that a design chooses here."""
    area = column.width * (sum(column.roadway) / 2 - column.pad)
    strips = sum(course.count * project.product(course.product).price for course in column.courses)
    return column.length * (area * project.prices.fill + strips)


def exhaustive(project, lengths, compound=None, top_rows=(None,)):
    """Tries every count and product in every course, cheapest first, and then every choice of lengths.

    `compound` is the highest ratio allowed to compound stability, if slip surfaces are searched.
    """
    layout = project.layouts[0]
    ties = list(itertools.product(map(int, layout.facing.counts.split(",")), project.products))

    def passes(column, searches):
        results = (check_retaining(section_at(place, project), project, searches) for place in places_of(column)[::-1])
        checks = (check for each in results for check in each.checks.values())
        return all(
            check.status != "fail" and (check.id != "wall.compound" or check.ratio <= compound) for check in checks
        )

    def cheapest(column, length):
        trials = {}
        for top_row in top_rows:
            run = ColumnRun(start=0.0, end=1.0, length=length, top_row=top_row)
            for each in itertools.product(ties, repeat=len(laid(column.bay, run).courses)):
                layers = (RunLayer(layer=n, count=count, product=kind.name) for n, (count, kind) in enumerate(each, 1))
                trial = laid(column.bay, run.but(layers=tuple(layers)))
                trials[trial.courses] = trial
        ranked = sorted(trials.values(), key=lambda one: price(one, project))
        if compound and not passes(ranked[-1], True):
            return math.inf
        passing = (one for one in ranked if passes(one, False) and (not compound or passes(one, True)))
        return next((price(one, project) for one in passing), math.inf)

    table = [{length: cheapest(column, length) for length in lengths} for column in columns_of(layout, project)]
    return min(
        sum(costs[length] for costs, length in zip(table, choice, strict=True))
        for choice in itertools.product(lengths, repeat=len(table))
        if all(
            len(list(run)) * layout.facing.width >= layout.facing.shortest_run for _, run in itertools.groupby(choice)
        )
    )


@pytest.mark.parametrize("wide", [False, True])
def test_a_small_wall_costs_what_an_exhaustive_search_finds(wide):
    strip = RAMP.products[0]
    products = (strip, strip.but(name="Wide", width=90 * MM, price=1.6 * strip.price)) if wide else (strip,)
    facing = FacingSystem(shortest_run=10 * FT, counts="2, 3, 4" if wide else "2, 3, 4, 5")
    # Under the barrier's weight, so few counts would leave the top layer short.
    unloaded = put(QUICK, (*WALL, "barrier_load"), False)
    project = walled(unloaded.but(products=products), [(0, 108.2, 100), (25, 109.6, 100)], facing=facing)
    found, columns = designed(project)
    best = exhaustive(project, [feet * FT for feet in range(8, 13)], top_rows=(None, 6 * IN, 18 * IN))
    assert not unpassed(found.results)
    assert best - 1e-6 <= sum(price(column, project) for column in columns) <= 1.02 * best


def test_and_so_it_does_where_compound_stability_governs():
    project = walled(STILL, [(0, 109.2, 100, 102.5), (10, 109.6, 100, 102.5)], facing=FacingSystem(shortest_run=5 * FT))
    found, columns = designed(project, "pad")
    best, barely = (exhaustive(project, [8 * FT, 9 * FT, 10 * FT], limit) for limit in (1 / 1.04, 1.0))
    # A design keeps a margin of 4 % on compound stability, and even that adds less than 2 % to the wall's cost.
    facing = 10 * FT * 9.4 * FT * project.prices.facing
    assert sum(price(column, project) for column in columns) + facing <= 1.02 * (barely + facing)
    # One slab of 10 ft is too short, whatever the wall.
    assert all(key.startswith(("slab", "coping")) for key in unpassed(found.results))
    assert found.results.checks["wall.compound"].ratio > 0.9
    assert best - 1e-6 <= sum(price(column, project) for column in columns) <= 1.02 * best


def test_the_ramp_example_is_600_ft_of_level_courses_and_passes_around_its_inlet():
    (layout,) = RAMP.layouts
    assert layout.is_level and layout.end - layout.start == 600 * FT
    assert any(course.skewed for column in columns_of(layout, RAMP) for course in column.courses)
    assert check_layout(layout, RAMP).status == "pass"


def test_every_column_passes_as_a_plain_section_with_its_slip_surfaces():
    pile = Obstruction(kind="pile", station=32 * FT, width=18 * IN, front=3 * FT, back=4.5 * FT)
    project = walled(RAMP, [(0, 111, 100, 103), (60, 114, 100, 102)], obstructions=(pile,))
    found, columns = designed(project)
    assert found.results.status == "pass" and any(course.skews for column in columns for course in column.courses)
    for column in columns:
        assert check_retaining(section_at(places_of(column)[-1], project), project, True).status == "pass"


@pytest.mark.parametrize(("units", "step"), [("US", FT), ("SI", 250 * MM)])
def test_lengths_pads_and_joints_can_be_built(units, step):
    project = walled(QUICK.but(units=units), [(0, 110, 90, 103), (203, 120, 90, 96)], joints=(7 * FT,))
    found, columns = designed(project)
    assert not unpassed(found.results)
    runs = [list(run) for _, run in itertools.groupby(columns, key=lambda column: column.length)]
    assert len(runs) > 2 and all(run[-1].end - run[0].start >= 40 * FT for run in runs)
    assert all(math.remainder(column.length, step) == pytest.approx(0, abs=1e-6) for column in columns)
    assert len({column.pad for column in columns}) > 2
    assert all(2 * FT - 1e-6 <= min(column.ground) - column.pad < 5 * FT for column in columns)
    assert set(found.layout.joints) <= {column.start for column in columns}
    assert min(end - start for start, end in found.layout.slabs) >= 30 * FT
    assert design_wall(found.layout, project).layout.runs == found.layout.runs


def test_locks_are_kept():
    lock = ColumnRun(start=50 * FT, end=65 * FT, length=23 * FT, locked=True, layers=(RunLayer(layer=1, count=6),))
    project = walled(QUICK, [(0, 112, 95, 103), (120, 116, 95, 101)], runs=(lock,), joints=(7 * FT,))

    def locked(columns):
        return [(column.start, column.pad, column.length, column.courses) for column in columns if column.locked]

    found, columns = designed(project)
    assert lock in found.layout.runs and locked(columns) == locked(columns_of(project.layouts[0], project))
    assert columns[0].pad > 95 * FT and "3 locked columns were kept." in designed_words(found, project)
    kept, _ = designed(project, "pad", "joints")
    assert (kept.layout.profile, kept.layout.joints) == (project.layouts[0].profile, (7 * FT,))


def test_a_wall_that_tapers_to_nothing_gets_a_pad_low_enough_for_two_layers():
    found, columns = designed(walled(QUICK, [(0, 100.1, 100), (200, 108, 100)]))
    assert not unpassed(found.results) and all(len(column.courses) >= 2 for column in columns)


def test_a_block_wall_takes_the_cheaper_geogrid_where_it_is_enough():
    block = put(put(example("block-wall"), (*WALL, "foundation"), None), (*WALL, "seismic"), None)
    (grid,) = block.products
    light = grid.but(name="Light", ultimate_strength=grid.ultimate_strength / 4, area_price=None)
    project = walled(block.but(products=(grid.but(area_price=None), light)), [(0, 112, 100), (40, 113, 100)])
    found, columns = designed(project)
    assert not [key for key, check in found.results.checks.items() if check.status == "fail"]
    assert (columns[-1].courses[0].product, columns[-1].courses[-1].product) == ("Light", grid.name)


def test_a_parallel_layout_becomes_level_and_says_so():
    old = parallel_ramp().layouts[0]
    found = design_wall(old, QUICK)
    assert found.layout.is_level and "They are now level courses." in " ".join(designed_words(found, QUICK))
    with pytest.raises(InputError, match="designing the wall"):
        place_zones(found.layout, QUICK, QUICK.sections[0].name, FT)
    assert step_pad(found.layout, QUICK, 7 * IN).profile == found.layout.profile


def test_where_nothing_passes_the_column_and_the_check_are_named():
    weak = put(QUICK, ("products", 0, "connection_strength"), 2.0)
    project = walled(weak, [(0, 110, 100), (60, 116, 100)])
    head, worst, *_ = unpassed_words(designed(project)[0], project)
    assert head.startswith("No design") and re.search(
        r"connection, in column \d+ \(0\+\d\d to 0\+\d\d\): ratio 1", worst
    )


def test_it_reports_progress_and_can_be_canceled():
    project, seen = walled(QUICK, [(0, 110, 100), (60, 112, 100)]), []
    design_wall(project.layouts[0], project, progress=seen.append)
    assert seen == sorted(seen) and (seen[0], seen[-1]) == (0, 1)

    def cancel(done):
        if done > 0.2:
            raise Canceled

    with pytest.raises(Canceled):
        design_wall(project.layouts[0], project, progress=cancel)


def test_the_command_writes_a_wall_that_passes(tmp_path, capsys):
    source, out = str(tmp_path / "in.toml"), str(tmp_path / "out.toml")
    short = ColumnRun(start=0.0, end=40 * FT, length=5 * FT)
    files.write(walled(RAMP, [(0, 112, 100, 103), (40, 112.5, 100, 103)], runs=(short,)), tmp_path / "in.toml")
    assert cli.run(["size", source, "--layout", "Wall", "-o", out]) == 0
    assert "The cost goes from $" in capsys.readouterr().out
    assert (cli.run(["check", source]), cli.run(["check", out])) == (1, 0)
    for wrong in (["--layout", "Other"], ["--layout", "Wall", "--lock", "slab.width"]):
        assert cli.run(["size", source, *wrong]) == 2


def offers(project, key):
    """The words of each fix, once it is seen to fix the whole wall."""
    check = check_layout(project.layouts[0], project, "compound" in key).checks[key]
    assert check.status != "pass"
    found = layout_fixes(project, LAYOUT, check.subject)
    for fix, changed in found:
        after = check_layout(verify(changed).layouts[0], changed, "compound" in key).checks[key]
        assert after.status == "pass" and after.ratio == pytest.approx(fix.ratio)
    return [fix.words.text("US") for fix, _ in found]


def test_the_top_layer_is_raised_before_the_panel_is_thickened():
    project = put(RAMP, (*LAYOUT, "facing"), FacingSystem(deepest_first_layer=30 * IN))
    first, *others = offers(project, "panel.shear")
    assert first.startswith("Raise the top layer") and any(words.startswith("Panel thickness") for words in others)


def test_ties_are_added_in_every_column_that_needs_them_before_it_is_lengthened():
    runs = tuple(run.but(layers=(run.layers[0], RunLayer(layer=2, count=2))) for run in RAMP.layouts[0].runs)
    first, second = offers(put(RAMP, (*LAYOUT, "runs"), runs), "layers.2.static.pullout")
    assert first.startswith("Add ties in ") and second.startswith("Lengthen the reinforcement")


def test_compound_stability_is_fixed_with_ties_or_with_length():
    run = ColumnRun(
        start=0.0, end=10 * FT, length=9 * FT, layers=(RunLayer(layer=1, count=7), RunLayer(layer=2, count=4))
    )
    assert len(offers(walled(RAMP, [(0, 112, 100, 103), (10, 112.2, 100, 103)], runs=(run,)), "wall.compound")) == 2


def test_a_shallow_pad_is_lowered_and_a_short_slab_gets_new_joints():
    assert offers(walled(RAMP, [(0, 112, 100, 103), (60, 112, 100, 101)]), "wall.embedment")[0].startswith(
        "Lower the pad"
    )
    assert offers(put(RAMP, (*LAYOUT, "joints", 0), 1010 * FT), "slab.overturning")[0] == "Place the slab joints again"


def test_a_fix_leaves_a_locked_column_alone():
    run = ColumnRun(start=0.0, end=10 * FT, length=6 * FT, locked=True)
    assert offers(walled(QUICK, [(0, 112, 100), (30, 112, 100)], runs=(run,)), "wall.least_length") == []


def test_with_parallel_layers_every_zone_that_is_short_is_lengthened():
    project = parallel_ramp()
    zones = tuple(zone.but(reinforcement_length=12 * FT) for zone in project.layouts[0].zones)
    (words,) = offers(put(project, (*LAYOUT, "zones"), zones), "wall.least_length")
    assert "from 12+00" in words and "from 11+00" in words and "from 10+00" not in words


def test_the_command_lists_the_fixes_of_a_wall(tmp_path, capsys):
    files.write(walled(RAMP, [(0, 112, 100, 103), (30, 112, 100, 101.5)]), tmp_path / "in.toml")
    assert cli.run(["fix", str(tmp_path / "in.toml")]) == 1
    assert "  Lower the pad" in capsys.readouterr().out
