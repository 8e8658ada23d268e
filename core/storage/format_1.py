"""The project file of format 1, as version 1.0.0 wrote it. Nothing here follows the model, or may change."""

from collections import defaultdict

from copestone.core.storage.raw import Raw, Rows, attach

# A table for each kind of part, with a column for each of its plain values.
KINDS = {
    "anchors": (
        "diameter spacing end_distance position embedment head_area tensile_strength tension_steel shear_steel"
    ),
    "backslope": "angle height",
    "barrier": "concrete_strength steel_yield cover beam_depth end_length unit_weight resistance_factor base_joint",
    "blocks": "depth unit_weight height",
    "counted_bars": "size count",
    "deck": "unit_length connection thickness",
    "dowel": "size spacing start_anchorage end_anchorage",
    "dynamics": "",
    "flood": "level scour drawdown",
    "footing": "width depth concrete_strength steel_yield cover concrete_torsion",
    "foundation": "unit_weight friction_angle factored_bearing_resistance cohesion rock",
    "layer": "depth product spacing length tributary_height",
    "layout": "name",
    "layout_pier": "station offset width",
    "longitudinal_bars": "size count faces",
    "moment_slab": (
        "length precast_unit_length base soil_friction_angle friction_coefficient panel_gap overburden_unit_weight "
        "pavement_unit_weight concrete_strength steel_yield cover effective_depth rotation_point unit_weight "
        "pavement_thickness cast_with_pavement"
    ),
    "moments": "wall wall_per_length cantilever beam",
    "overrides": (
        "transverse_force static_load longitudinal_force vertical_force load_length vertical_load_length load_height "
        "least_height least_slab_width least_precast_unit longest_slab pier_offset sliding_factor overturning_factor "
        "flexure_factor torsion_factor pullout_pressure_1 pullout_pressure_2 rupture_pressure_1 rupture_pressure_2 "
        "band_1 band_2 pullout_line_load_1 pullout_line_load_2 rupture_line_load_1 rupture_line_load_2 rail_line_load "
        "pullout_spread rupture_spread vertical_earth_factor earth_pressure_factor traffic_factor "
        "impact_traffic_factor static_rupture_factor seismic_rupture_factor impact_rupture_factor "
        "static_pullout_factor seismic_pullout_factor impact_pullout_factor wall_sliding_factor bearing_factor "
        "global_factor critical_global_factor first_zinc_loss later_zinc_loss steel_loss"
    ),
    "panel": "thickness effective_depth steel_area concrete_strength steel_yield",
    "pier": "offset",
    "placed_bar": "size",
    "post_and_beam": "setback post_depth clears_reinforcement",
    "prices": "fill facing currency concrete steel",
    "product": (
        "name kind width thickness wires wire_size wire_spacing transverse_size transverse_spacing steel_yield zinc "
        "connection_strength ultimate_strength creep_factor installation_factor durability_factor "
        "interface_friction_angle connection_ratio short_term_connection_ratio price area_price coverage connection"
    ),
    "project": "name units",
    "pulse": "peak duration",
    "record": "longitudinal_velocity lateral_velocity longitudinal_ridedown lateral_ridedown source criteria notes",
    "reinforced_fill": "unit_weight friction_angle uniformity",
    "retained_fill": "unit_weight friction_angle cohesion",
    "revision": "name design date fingerprint",
    "section": "name test_level impact_basis impact_method notes",
    "seismic": "pga s1 site_class region live_load_factor allowed_displacement",
    "shape": "kind height top_width back",
    "spaced_bars": "size spacing",
    "title_block": "logo firm number designed_by designed_on checked_by checked_on paper",
    "toe": "embedment slope_height frost_depth slope",
    "vertical_bars": "size spacing embedment cut_length faces hooked top_end",
    "wall": (
        "height reinforcement_length traffic_surcharge design_life groundwater_depth eccentricity_limit critical "
        "panel_size"
    ),
    "zone": "start end section reinforcement_length",
}
_LISTS = ("sections", "products", "layouts", "revisions", "bars", "dowels", "layers", "zones", "piers")
_SINGLE_POINTS = ("position", "start", "end", "point_a", "point_b")
_COORDINATES = ("first", "second", "third", "fourth")

COLUMNS = {
    "about": ["key", "value"],
    "parts": ["id", "parent", "field"],
    "points": ["id", "part", "field", *_COORDINATES],
    "results": ["id", "subject", "check", "title", "status", "ratio"],
    **{name: ["id", *keys.split()] for name, keys in KINDS.items()},
}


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
