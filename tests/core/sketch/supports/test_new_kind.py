"""Adding a kind of support takes one new module and its registration. This does so, in a copy of the program."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from copestone import core, resources

MODULE = Path(__file__).parents[3] / "fixtures" / "grade_beam.py"
PART = """class GradeBeam(Support):
    depth: Annotated[float, _size("Depth", 8 * IN, 10 * FT)] = 18 * IN


"""
# Each is a file, a text in it, and what goes in front of that text.
IN_THE_MODEL = (
    ("model/supports.py", "class Pier(", PART),
    ("model/section.py", "from copestone.core.model.wall ", "from copestone.core.model.supports import GradeBeam\n"),
    ("model/section.py", "pier: ", 'grade_beam: Annotated[GradeBeam | None, Spec("Grade beam")] = None\n    '),
)
IN_THE_REGISTRY = (
    ("sketch/supports/registry.py", "_ALL: ", "from copestone.core.sketch.supports.grade_beam import GradeBeamKind\n"),
    ("sketch/supports/registry.py", "FootingKind)", "GradeBeamKind, "),
)
USE = """
import json
from copestone.core import api
from copestone.core.design.fixes.section_fixes import fixes_for
from copestone.core.engine.section import check_section
from copestone.core.exchange.dxf.dxf_export import section_dxf
from copestone.core.model.section import Section
from copestone.core.sketch.editing.handles import handles
from copestone.core.sketch.editing.parts import add_part

project = api.Project(sections=(Section(name="A", test_level="TL-3"),))
project = add_part(add_part(project, ("sections", 0, "footing")), ("sections", 0, "grade_beam"))
section = project.sections[0]
results = check_section(section, project)
bending = results.checks["grade_beam.interior.bending"]
(handle,) = (handle for handle in handles(section) if handle.part == ("grade_beam",))
fixed = fixes_for(section, project, bending.subject)
reopened = []
for name in ("a.toml", "a.copestone"):
    api.save(project, name)
    reopened.append(api.load(name).sections[0].grade_beam == section.grade_beam)
api.write_sheets(project, "a.pdf")
print(json.dumps({
    "footing": bool(section.footing),
    "checks": {key: check.status for key, check in results.checks.items()},
    "capacity": bending.capacity,
    "values": list(results.values),
    "dragged": handle.move((0, -30)).grade_beam.depth,
    "fixed": [fix.section.grade_beam.depth for fix in fixed],
    "reopened": reopened,
    "layer": b"GRADE_BEAM" in section_dxf(section, project),
}))
"""


def run(folder, insertions, code):
    for package in (core, resources):
        shutil.copytree(package.__path__[0], folder / package.__name__.replace(".", "/"))
    (folder / "copestone" / "__init__.py").touch()
    copy = folder / "copestone" / "core"
    shutil.copy(MODULE, copy / "sketch" / "supports")
    for name, before, added in insertions:
        text = (copy / name).read_text(encoding="utf-8")
        assert text.count(before) == 1
        (copy / name).write_text(text.replace(before, added + before), encoding="utf-8")
    environment = os.environ | {"PYTHONPATH": str(folder)}
    return subprocess.run([sys.executable, "-c", code], cwd=folder, env=environment, capture_output=True, text=True)


def test_a_new_kind_is_checked_measured_dragged_fixed_saved_and_drawn(tmp_path):
    done = run(tmp_path, (*IN_THE_MODEL, *IN_THE_REGISTRY), USE)
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    assert not found["footing"]
    assert found["checks"]["grade_beam.interior.bending"] == "fail"
    assert found["capacity"] == pytest.approx(0.2 * 18**2 / 6)
    assert found["checks"]["grade_beam.end.anchorage"] == "pass"
    assert "path.support" not in found["checks"]
    assert "grade_beam.concrete_volume" in found["values"]
    assert found["dragged"] == 30
    assert found["fixed"] and min(found["fixed"]) > 18
    assert found["reopened"] == [True, True]
    assert found["layer"]
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_a_kind_that_is_not_registered_stops_the_program_at_once(tmp_path):
    done = run(tmp_path, IN_THE_MODEL, "import copestone.core.api")
    assert "The section's supports are" in done.stderr and "grade_beam" in done.stderr
