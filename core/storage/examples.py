"""The designs that come with the program. Each is also a template."""

from importlib.resources import files
from pathlib import Path

from copestone.core.model.edits import append, free_name, rename
from copestone.core.model.metric import MATERIALS, in_round_units
from copestone.core.model.project import Project
from copestone.core.storage import design_file
from copestone.core.units.dimensions import System

OPENING_EXAMPLE = "barrier-on-a-wall"
WHOLE_WALL = "ramp-wall"
EXAMPLES = {
    OPENING_EXAMPLE: "Precast F-shape on an MSE wall",
    "cast-in-place": "Cast-in-place single slope on an MSE wall (MASH)",
    "test-wall": "After the NCHRP 663 crash-test wall",
    "bridge-deck": "Barrier on a bridge deck",
    "bolted-unit": "Bolted precast unit",
    "pier-protection": "Pier protection on a footing",
    "block-wall": "Block wall under a slope, with seismic and flood checks",
    "loaded-wall": "Battered wall with strip loads, on layered ground (AASHTO 9)",
    WHOLE_WALL: "A whole ramp wall",
}
# Each follows a standard or a crash test. Its notes say what was assumed, and why it fails if it does.
STANDARDS = {
    "txdot-sstr": "After the TxDOT SSTR, on its slab over a 20 ft wall",
    "ohio-rm-4-9": "After Ohio RM-4.9, on a wall",
    "colorado-b-504-v1": "After Colorado B-504-V1, on a wall",
    "mndot-type-s": "After the MnDOT Type S, on a deck",
    "test-wall": EXAMPLES["test-wall"],
    "mwrsf-parapet": "After the MwRSF crash-test parapet, on a footing",
}
# The designs that the simulated impact is set against. They describe only what it needs, so they are no templates.
CRASH_TESTS = "nchrp-663-tests"
TEMPLATES = {key: title for key, title in EXAMPLES.items() if key not in STANDARDS} | STANDARDS


def example_path(key: str) -> Path:
    return Path(str(files("copestone.resources"))) / "examples" / f"{key}.toml"


def example(key: str) -> Project:
    return design_file.from_text(example_path(key).read_text(encoding="utf-8"))


def template(key: str, units: System) -> Project:
    """An example to start from. In SI its materials have SI grades, unless it follows a standard or a test."""
    project = example(key).but(units=units)
    return project if key in (*STANDARDS, CRASH_TESTS) else in_round_units(project, units, MATERIALS)


def with_section_from(project: Project, other: Project) -> Project:
    """`project` with `other`'s first section, and its products. A different product of the same name is renamed."""
    for index, product in enumerate(other.products):
        if product not in project.products:
            other = rename(other, ("products", index), free_name(product.name, project.products))
            project = append(project, ("products",), other.products[index])
    section = other.sections[0]
    return append(project, ("sections",), section.but(name=free_name(section.name, project.sections)))
