"""Sections for the tests of the load path, spelled as in a design file."""

from copy import deepcopy

from copestone.core.engine.section import check_section
from copestone.core.storage import design_file

MATERIALS = {"concrete_strength": "4 ksi", "steel_yield": "60 ksi", "cover": "2 in"}


def outline(*points):
    return {"unit": "in", "points": [list(point) for point in points]}


def spaced(size, spacing, **more):
    return {"size": size, "spacing": f"{spacing} in", **more}


def counted(size, count):
    return {"size": size, "count": count}


def shape(kind, height, top_width, **more):
    return {"kind": kind, "height": f"{height} in", "top_width": f"{top_width} in", **more}


def placed(size, spacing, *points, first="straight", last="straight"):
    start, end = ([f"{value} in" for value in point] for point in (points[0], points[-1]))
    bends = {"bends": outline(*points[1:-1])} if len(points) > 2 else {}
    return spaced(size, spacing, start=start, end=end, start_anchorage=first, end_anchorage=last, **bends)


def flat(depth, coping, heel):
    return {
        "coping_outline": outline((0, 0), (0, -depth), (coping, -depth), (coping, 0)),
        "slab_outline": outline((coping, -depth), (heel, -depth), (heel, 0), (coping, 0)),
        "precast_unit_length": None,
        "pavement_thickness": None,
    }


RECESS = ((0, -24), (4, -24), (4, -18), (12, -18), (12, -24), (20, -24), (20, -8))
PRECAST = {
    "name": "Section",
    "test_level": "TL-4",
    "barrier": {
        "shape": shape("F-shape", 32, 9),
        "vertical_bars": spaced("#5", 8),
        "longitudinal_bars": counted("#4", 8),
        **MATERIALS,
    },
    "moment_slab": {
        "coping_outline": outline((0, 0), *RECESS, (16.25, 0)),
        "slab_outline": outline((20, -24), (66, -24), (66, -15), (20, -8)),
        "length": "30 ft",
        "precast_unit_length": "10 ft",
        "base": "rough",
        "soil_friction_angle": "34 deg",
        "panel_gap": "1.5 in",
        "overburden_unit_weight": "125 pcf",
        "pavement_thickness": "6 in",
        "pavement_unit_weight": "145 pcf",
        "transverse_bars": spaced("#6", 8),
        "longitudinal_bars": counted("#4", 5),
        **MATERIALS,
    },
}
# The section of NCHRP Report 663's TL-3 crash test.
CRASH_TESTED = {
    "test_level": "TL-3",
    "barrier": {"shape": shape("vertical", 32, 12), "vertical_bars": spaced("#5", 10)},
    "moment_slab": {
        "coping_outline": outline(
            (0, 0), (0, -24), (4.25, -24), (4.25, -19), (11.75, -19), (11.75, -24), (16.5, -24), (16.5, -9), (12, 0)
        ),
        "slab_outline": outline((16.5, -24), (64.5, -24), (64.5, -15), (16.5, -9)),
        "soil_friction_angle": "30 deg",
        "rotation_point": "B",
        "point_b": ["5.5 in", "-19 in"],
        "panel_gap": None,
        "pavement_thickness": None,
        "transverse_bars": spaced("#6", 10),
    },
}


def merged(table, changes):
    """None removes a key."""
    table = deepcopy(table)
    for key, value in changes.items():
        if value is None:
            table.pop(key, None)
        elif isinstance(value, dict):
            table[key] = merged(table.get(key, {}), value)
        else:
            table[key] = value
    return table


def project_of(*changes, file_format=1, **top):
    section = PRECAST
    for change in changes:
        section = merged(section, change)
    return design_file.from_tables({"sections": [deepcopy(section)], **deepcopy(top)}, file_format)


def results_of(*changes, **top):
    project = project_of(*changes, **top)
    return check_section(project.sections[0], project, searches=False)
