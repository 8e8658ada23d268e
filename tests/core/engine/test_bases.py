"""Each impact basis and code edition is one record, and the model and the engine agree on what it says."""

import ast
import dataclasses
import pkgutil
from pathlib import Path

import pytest

from copestone.core.engine.loads import loads_for
from copestone.core.engine.section import check_section
from copestone.core.engine.wall.impact import ImpactDiagram, uses_slab_width
from copestone.core.model import bases
from copestone.core.model.bases import BASES
from copestone.core.model.bases.record import ImpactBasis, LayerImpact
from copestone.core.model.editions import EDITIONS, CodeEdition
from copestone.core.model.overrides import Overrides
from copestone.core.model.part import fields
from copestone.core.model.section import TEST_LEVELS, Section
from copestone.core.model.wall import Wall
from copestone.core.storage.examples import example

ROOT = Path(__file__).parents[3]
EVERY_BASIS = pytest.mark.parametrize("basis", BASES.values(), ids=list(BASES))


def checked(**changes):
    project = example("barrier-on-a-wall")
    return check_section(project.sections[0].but(**changes), project, searches=False)


def test_the_stored_names_stay():
    assert list(BASES)[:4] == ["NCHRP 663", "GEC 11", "NCHRP 22-20(2)", "AASHTO 2004"]
    assert list(EDITIONS)[:2] == ["GEC 11", "AASHTO 9"]
    assert fields(Wall)["eccentricity_limit"].spec.options == ("GEC 11", "later AASHTO")


def test_every_module_is_registered_and_offered():
    modules = {module.name for module in pkgutil.iter_modules(bases.__path__)} - {"record"}
    assert len(BASES) == len(modules)
    assert fields(Section)["impact_basis"].spec.options == tuple(BASES)
    assert fields(Wall)["edition"].spec.options == tuple(EDITIONS)


@pytest.mark.parametrize("record", [ImpactBasis, CodeEdition])
def test_a_record_has_no_default_to_fall_into(record):
    for field in dataclasses.fields(record):
        assert field.default is field.default_factory is dataclasses.MISSING, field.name


@EVERY_BASIS
def test_its_tables_name_known_loads_and_levels(basis):
    assert basis.levels == tuple(level for level in TEST_LEVELS if level in basis.levels)
    assert {level for note in basis.notes for level in note.levels} <= set(TEST_LEVELS)
    for table in basis.tables:
        assert table.values.keys() <= fields(Overrides).keys()
        assert {level for column in table.columns for level in column.partition(" over ")[0].split()} <= {*TEST_LEVELS}
        assert all(len(value) == len(table.columns) for value in table.values.values() if isinstance(value, list))


@EVERY_BASIS
@pytest.mark.parametrize("method", ["pressure", "line load"])
@pytest.mark.parametrize("level", TEST_LEVELS)
def test_the_engine_checks_exactly_the_levels_that_it_covers(basis, level, method):
    results = checked(impact_basis=basis.name, test_level=level, impact_method=method)
    for key in ("slab.sliding", "panel.bending", "layers.1.impact.rupture", "layers.2.impact.pullout"):
        assert (results.checks[key].ratio is not None) == (level in basis.levels), key
    for note in basis.notes:
        assert (note.text in [message.text("US") for message in results.assumptions]) == (level in note.levels)


@EVERY_BASIS
def test_the_engine_applies_the_rules_that_it_states(basis):
    level = basis.levels[-1]
    results = checked(impact_basis=basis.name, test_level=level, impact_method="pressure")
    by_line_loads = checked(impact_basis=basis.name, test_level=level, impact_method="line load")
    assert (results.detail(ImpactDiagram) != by_line_loads.detail(ImpactDiagram)) == basis.offers_line_load_method
    assert bool(results.detail(ImpactDiagram).line_loads) == (basis.layer_impact is LayerImpact.LINE_LOADS)
    assert ("slab.clearance" in results.checks) == basis.coping_must_clear_panel
    assert any("barrier_moment" in key for key in results.checks) == basis.coping_must_develop_barrier
    borrowed = any("rupture pressures" in message.text("US") for message in results.assumptions)
    assert borrowed == (basis.panel_pressures_from is not None)


def test_the_engine_knows_every_method():
    assert [method for method in LayerImpact if uses_slab_width(method)] == [LayerImpact.TRIANGLE]
    assert {basis.layer_impact for basis in BASES.values()} == set(LayerImpact)


def test_a_level_is_shown_with_its_crash_standard():
    assert BASES["NCHRP 22-20(2)"].level_name("TL-4") == "MASH TL-4"
    reason = loads_for(Section(name="A", test_level="TL-5")).not_covered.text("US")
    assert reason.startswith("NCHRP 663 covers slabs and soil reinforcement for NCHRP 350 TL-1 to TL-4, not TL-5.")
    assert "NCHRP 22-20(2) covers MASH TL-5." in reason


def name_tests(source):
    """The lines that use a basis's or an edition's name whole, or that test the value of a field holding one."""
    for node in ast.walk(ast.parse(source)):
        tested = []
        if isinstance(node, ast.Constant) and node.value in (*BASES, *EDITIONS):
            yield node.lineno
        elif isinstance(node, ast.Compare) and not isinstance(node.ops[0], ast.In | ast.NotIn):
            tested = [node.left, *node.comparators]
        elif isinstance(node, ast.Match):
            tested = [node.subject]
        elif isinstance(node, ast.Attribute) and node.attr in ("startswith", "endswith"):
            tested = [node.value]
        endings = ("basis", "basis.name", "edition", "edition.name", ".eccentricity_limit")
        if any(ast.unparse(part).endswith(endings) for part in tested):
            yield node.lineno


@pytest.mark.parametrize(
    "source",
    ['x in ("GEC 11",)', "loads.basis is gec_11.BASIS", 'section.impact_basis.startswith("N")', "wall.edition == x"],
)
def test_a_comparison_of_names_is_found(source):
    assert list(name_tests(source))


def test_nothing_compares_a_name():
    paths = [path for folder in ("core", "app") for path in (ROOT / folder).rglob("*.py")]
    others = [path for path in paths if path.parent.name != "bases" and path.name != "editions.py"]
    assert len(others) > 100
    assert [(path.name, line) for path in others for line in name_tests(path.read_text(encoding="utf-8"))] == []
