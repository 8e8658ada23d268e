"""Format 1, frozen as version 1.0.0 wrote it. Nothing here follows the model, and nothing here may change."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

from copestone.core.storage.raw import Raw, Rows, attach, tables


class Kind(NamedTuple):
    """One kind of part: its keys that had no default, those that had one, and the kind of each part in it."""

    others: str
    defaults: Mapping[str, Any] = {}
    parts: Mapping[str, str] = {}


# By the name of the project file's table. The library and its soils were only ever text.
KINDS = {
    "anchors": Kind(
        "diameter spacing end_distance position embedment head_area tensile_strength",
        {"tension_steel": "0 in^2", "shear_steel": "0 in^2"},
    ),
    "backslope": Kind("angle height"),
    "barrier": Kind(
        "concrete_strength steel_yield cover beam_depth end_length",
        {"unit_weight": "150 pcf", "resistance_factor": 1.0, "base_joint": "smooth"},
        {
            "shape": "shape",
            "vertical_bars": "vertical_bars",
            "end_vertical_bars": "vertical_bars",
            "longitudinal_bars": "longitudinal_bars",
            "bars": "placed_bar",
            "dowels": "dowel",
            "moments": "moments",
            "end_moments": "moments",
        },
    ),
    "blocks": Kind("depth unit_weight", {"height": "8 in"}),
    "counted_bars": Kind("size count"),
    "deck": Kind("unit_length", {"connection": "cast in place", "thickness": "9 in"}, {"anchors": "anchors"}),
    "dowel": Kind("size spacing", {"start_anchorage": "straight", "end_anchorage": "straight"}),
    "dynamics": Kind("", {}, {"pulse": "pulse", "record": "record"}),
    "flood": Kind("level scour", {"drawdown": "3 ft"}),
    "footing": Kind(
        "width depth concrete_strength steel_yield cover",
        {"concrete_torsion": True},
        {
            "stirrups": "spaced_bars",
            "longitudinal_bars": "counted_bars",
            "end_stirrups": "spaced_bars",
            "end_longitudinal_bars": "counted_bars",
            "bars": "placed_bar",
        },
    ),
    "foundation": Kind("unit_weight friction_angle factored_bearing_resistance", {"cohesion": "0 psf", "rock": False}),
    "layer": Kind("depth product spacing length tributary_height"),
    "layout": Kind("name", {}, {"zones": "zone", "piers": "layout_pier"}),
    "layout_pier": Kind("station offset", {"width": "3 ft"}),
    "library": Kind("", {}, {"products": "product", "soils": "named_soil"}),
    "longitudinal_bars": Kind("size count", {"faces": "both"}),
    "moment_slab": Kind(
        "length precast_unit_length base soil_friction_angle friction_coefficient panel_gap overburden_unit_weight "
        "pavement_unit_weight concrete_strength steel_yield cover effective_depth",
        {"rotation_point": "A", "unit_weight": "150 pcf", "pavement_thickness": "0 in", "cast_with_pavement": False},
        {
            "transverse_bars": "spaced_bars",
            "longitudinal_bars": "counted_bars",
            "bars": "placed_bar",
            "dowels": "dowel",
        },
    ),
    "moments": Kind("wall wall_per_length cantilever", {"beam": "0 kip*ft"}),
    "named_soil": Kind(
        "unit_weight friction_angle factored_bearing_resistance name",
        {"cohesion": "0 psf", "rock": False, "uniformity": 4.0},
    ),
    "overrides": Kind(
        "transverse_force static_load longitudinal_force vertical_force load_length vertical_load_length load_height "
        "least_height least_slab_width least_precast_unit longest_slab pier_offset sliding_factor overturning_factor "
        "flexure_factor torsion_factor pullout_pressure_1 pullout_pressure_2 rupture_pressure_1 rupture_pressure_2 "
        "band_1 band_2 pullout_line_load_1 pullout_line_load_2 rupture_line_load_1 rupture_line_load_2 rail_line_load"
        " pullout_spread rupture_spread vertical_earth_factor earth_pressure_factor traffic_factor "
        "impact_traffic_factor static_rupture_factor seismic_rupture_factor impact_rupture_factor "
        "static_pullout_factor seismic_pullout_factor impact_pullout_factor wall_sliding_factor bearing_factor "
        "global_factor critical_global_factor first_zinc_loss later_zinc_loss steel_loss"
    ),
    "panel": Kind("thickness effective_depth steel_area concrete_strength steel_yield"),
    "pier": Kind("offset"),
    "placed_bar": Kind("size"),
    "post_and_beam": Kind("setback post_depth", {"clears_reinforcement": False}),
    "prices": Kind("fill facing", {"currency": "$", "concrete": "81.25 /yd^3", "steel": "1.02 /lb"}),
    "product": Kind(
        "name kind width thickness wires wire_size wire_spacing transverse_size transverse_spacing steel_yield zinc "
        "connection_strength ultimate_strength creep_factor installation_factor durability_factor "
        "interface_friction_angle connection_ratio short_term_connection_ratio price area_price",
        {"coverage": 1.0, "connection": "friction and shear keys"},
    ),
    "project": Kind(
        "",
        {"name": "Untitled", "units": "US"},
        {
            "title_block": "title_block",
            "prices": "prices",
            "sections": "section",
            "products": "product",
            "layouts": "layout",
            "revisions": "revision",
        },
    ),
    "pulse": Kind("peak duration"),
    "record": Kind(
        "longitudinal_velocity lateral_velocity longitudinal_ridedown lateral_ridedown",
        {"source": "", "criteria": "MASH", "notes": ""},
    ),
    "reinforced_fill": Kind("unit_weight friction_angle", {"uniformity": 4.0}),
    "retained_fill": Kind("unit_weight friction_angle", {"cohesion": "0 psf"}),
    "revision": Kind("name design", {"date": "", "fingerprint": ""}),
    "section": Kind(
        "name test_level",
        {"impact_basis": "NCHRP 663", "impact_method": "pressure", "notes": ""},
        {
            "barrier": "barrier",
            "post_and_beam": "post_and_beam",
            "moment_slab": "moment_slab",
            "deck": "deck",
            "footing": "footing",
            "pier": "pier",
            "wall": "wall",
            "dynamics": "dynamics",
            "overrides": "overrides",
        },
    ),
    "seismic": Kind("pga s1 site_class region", {"live_load_factor": 0.5, "allowed_displacement": "2 in"}),
    "shape": Kind("kind height top_width", {"back": "0 in"}),
    "spaced_bars": Kind("size spacing"),
    "title_block": Kind(
        "logo",
        {
            "firm": "",
            "number": "",
            "designed_by": "",
            "designed_on": "",
            "checked_by": "",
            "checked_on": "",
            "paper": "Letter",
        },
    ),
    "toe": Kind("embedment slope_height", {"frost_depth": "0 ft", "slope": "0 deg"}),
    "vertical_bars": Kind(
        "size spacing embedment cut_length", {"faces": "both", "hooked": False, "top_end": "developed"}
    ),
    "wall": Kind(
        "height reinforcement_length traffic_surcharge design_life groundwater_depth",
        {"eccentricity_limit": "GEC 11", "critical": False, "panel_size": "5 ft"},
        {
            "reinforced_fill": "reinforced_fill",
            "retained_fill": "retained_fill",
            "foundation": "foundation",
            "backslope": "backslope",
            "toe": "toe",
            "panel": "panel",
            "blocks": "blocks",
            "seismic": "seismic",
            "design_flood": "flood",
            "check_flood": "flood",
            "layers": "layer",
        },
    ),
    "zone": Kind("start end section reinforcement_length"),
}
_ALWAYS_THERE = ("title_block", "prices")
_LISTS = ("sections", "products", "layouts", "revisions", "bars", "dowels", "layers", "zones", "piers")
_SINGLE_POINTS = ("position", "start", "end", "point_a", "point_b")
_COORDINATES = ("first", "second", "third", "fourth")

COLUMNS = {
    "about": ["key", "value"],
    "parts": ["id", "parent", "field"],
    "points": ["id", "part", "field", *_COORDINATES],
    "results": ["id", "subject", "check", "title", "status", "ratio"],
    **{name: ["id", *kind.others.split(), *kind.defaults] for name, kind in KINDS.items()},
}


def state_defaults(raw: Raw, kind: str) -> None:
    """Writes in what a key meant when it was left out, so that today's defaults have no say."""
    for key, default in KINDS[kind].defaults.items():
        raw.setdefault(key, default)
    for key, inner in KINDS[kind].parts.items():
        for table in tables(raw.setdefault(key, {}) if key in _ALWAYS_THERE else raw.get(key)):
            state_defaults(table, inner)


def project_from(rows: Rows) -> Raw:
    parts: dict[int, Raw] = {
        row["id"]: {key: value for key, value in row.items() if key != "id" and value is not None}
        for name in KINDS
        for row in rows[name]
    }
    for row in rows["points"]:
        owner, key = parts[row["part"]], row["field"]
        point = [row[name] for name in _COORDINATES if row[name] is not None]
        if key in _SINGLE_POINTS:
            owner[key] = point
        else:
            owner.setdefault(key, []).append(point[0] if key == "joints" else point)
    for row in rows["parts"][1:]:
        attach(parts[row["parent"]], row["field"], parts[row["id"]], row["field"] in _LISTS)
    return parts[1]


def results_from(rows: Rows) -> list[Raw]:
    """As later formats store them. This one named a section in words, and kept no verdict for the whole of it."""
    results, statuses = [], defaultdict(set)
    for row in rows["results"]:
        kind, _, name = row["subject"].removesuffix("”").partition(" “")
        results.append({**row, "kind": kind.lower(), "name": name, "check_id": row["check"]})
        statuses[kind.lower(), name].add(row["status"])
    for (kind, name), found in statuses.items():
        status = next((status for status in ("fail", "incomplete") if status in found), "pass")
        results.append({"kind": kind, "name": name, "check_id": "", "title": "", "status": status, "ratio": None})
    return results
