"""Every tabulated load and factor, by the name under which an agency's rules may replace it."""

from typing import Annotated

from copestone.core.model.fields import Measure, Spec, Text
from copestone.core.model.part import Part
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, IN, KIP, MM, PLF, PSF, YEAR


def _force(label: str, symbol: str) -> Measure:
    return Measure(label, dim.FORCE, 0.01 * KIP, 2000 * KIP, (2 * KIP, 400 * KIP), symbol)


def _length(label: str, symbol: str) -> Measure:
    return Measure(label, dim.LENGTH, 1 * IN, 200 * FT, (1 * FT, 80 * FT), symbol)


def _height(label: str, symbol: str) -> Measure:
    return Measure(label, dim.SIZE, 1 * IN, 20 * FT, (12 * IN, 100 * IN), symbol)


def _pressure(label: str) -> Measure:
    return Measure(label, dim.PRESSURE, 0, 20000 * PSF, symbol="p_d")


def _line(label: str) -> Measure:
    return Measure(label, dim.TENSION, 0, 50000 * PLF, symbol="Q_d")


def _resistance(label: str) -> Measure:
    return Measure(f"φ, {label}", dim.NUMBER, 0.05, 1.5, symbol="phi")


def _load(label: str, symbol: str) -> Measure:
    return Measure(f"Load factor, {label}", dim.NUMBER, 0, 3, symbol=symbol)


def _rate(label: str, symbol: str) -> Measure:
    return Measure(label, dim.LOSS_RATE, 0.0001 * MM / YEAR, 0.5 * MM / YEAR, symbol=symbol)


def _fraction(label: str, symbol: str, high: float) -> Measure:
    return Measure(label, dim.NUMBER, 0.05, high, symbol=symbol)


def _limit(label: str, symbol: str) -> Measure:
    return Measure(label, dim.LENGTH, 0, 50 * FT, symbol=symbol)


Optional = float | None


class Overrides(Part):
    transverse_force: Annotated[Optional, _force("Dynamic load, for the concrete", "F_t")] = None
    static_load: Annotated[Optional, _force("Static load, for the slab's stability", "L_s")] = None
    longitudinal_force: Annotated[Optional, _force("Longitudinal force", "F_L")] = None
    vertical_force: Annotated[Optional, _force("Vertical force", "F_v")] = None
    load_length: Annotated[Optional, _length("Load length", "L_t")] = None
    vertical_load_length: Annotated[Optional, _length("Vertical load length", "L_v")] = None
    load_height: Annotated[Optional, _height("Load height", "H_e")] = None
    least_height: Annotated[Optional, _height("Minimum barrier height", "H_min")] = None
    least_slab_width: Annotated[Optional, _length("Minimum slab width", "B_min")] = None
    least_precast_unit: Annotated[Optional, _length("Minimum precast unit length", "L_min")] = None
    longest_slab: Annotated[Optional, _length("Maximum effective slab length", "L_max")] = None
    pier_offset: Annotated[Optional, _height("Zone of intrusion", "x_min")] = None
    sliding_factor: Annotated[Optional, _resistance("slab sliding")] = None
    overturning_factor: Annotated[Optional, _resistance("slab overturning")] = None
    flexure_factor: Annotated[Optional, _resistance("coping, slab and panel")] = None
    torsion_factor: Annotated[Optional, _resistance("torsion")] = None
    pullout_pressure_1: Annotated[Optional, _pressure("Pullout pressure, layer 1")] = None
    pullout_pressure_2: Annotated[Optional, _pressure("Pullout pressure, layer 2")] = None
    rupture_pressure_1: Annotated[Optional, _pressure("Rupture pressure, layer 1")] = None
    rupture_pressure_2: Annotated[Optional, _pressure("Rupture pressure, layer 2")] = None
    band_1: Annotated[Optional, _length("Upper pressure band", "b_1")] = None
    band_2: Annotated[Optional, _length("Lower pressure band", "b_2")] = None
    pullout_line_load_1: Annotated[Optional, _line("Pullout line load, layer 1")] = None
    pullout_line_load_2: Annotated[Optional, _line("Pullout line load, layer 2")] = None
    rupture_line_load_1: Annotated[Optional, _line("Rupture line load, layer 1")] = None
    rupture_line_load_2: Annotated[Optional, _line("Rupture line load, layer 2")] = None
    rail_line_load: Annotated[Optional, _line("Post-and-beam line load")] = None
    pullout_spread: Annotated[Optional, _length("Load distribution length, pullout", "l_d")] = None
    rupture_spread: Annotated[Optional, _length("Load distribution length, rupture", "l_d")] = None
    vertical_earth_factor: Annotated[Optional, _load("weight of fill", "gamma_EV")] = None
    earth_pressure_factor: Annotated[Optional, _load("earth pressure", "gamma_EH")] = None
    traffic_factor: Annotated[Optional, _load("traffic", "gamma_LS")] = None
    surcharge_factor: Annotated[Optional, _load("permanent strip load", "gamma_ES")] = None
    seismic_weight_factor: Annotated[Optional, _load("permanent loads, seismic", "gamma_EV")] = None
    impact_traffic_factor: Annotated[Optional, _load("traffic with impact", "gamma_LL")] = None
    static_rupture_factor: Annotated[Optional, _resistance("static rupture")] = None
    seismic_rupture_factor: Annotated[Optional, _resistance("seismic rupture")] = None
    impact_rupture_factor: Annotated[Optional, _resistance("impact rupture")] = None
    static_pullout_factor: Annotated[Optional, _resistance("static pullout")] = None
    seismic_pullout_factor: Annotated[Optional, _resistance("seismic pullout")] = None
    impact_pullout_factor: Annotated[Optional, _resistance("impact pullout")] = None
    wall_sliding_factor: Annotated[Optional, _resistance("wall sliding")] = None
    bearing_factor: Annotated[Optional, _resistance("bearing")] = None
    seismic_bearing_factor: Annotated[Optional, _resistance("seismic bearing")] = None
    global_factor: Annotated[Optional, _resistance("global stability")] = None
    critical_global_factor: Annotated[Optional, _resistance("global stability, critical")] = None
    seismic_global_factor: Annotated[Optional, _resistance("global stability, seismic")] = None
    first_zinc_loss: Annotated[Optional, _rate("Zinc loss, first two years", "r_1")] = None
    later_zinc_loss: Annotated[Optional, _rate("Zinc loss, later", "r_2")] = None
    steel_loss: Annotated[Optional, _rate("Steel loss, each side", "r_s")] = None
    eccentricity_on_soil: Annotated[Optional, _fraction("Maximum e/L on soil", "k_e", 0.5)] = None
    eccentricity_on_rock: Annotated[Optional, _fraction("Maximum e/L on rock", "k_e", 0.5)] = None
    minimum_length_ratio: Annotated[Optional, _fraction("Minimum L/H", "k_L", 2)] = None
    minimum_length: Annotated[
        Optional, Measure("Minimum length at any height", dim.LENGTH, 3 * FT, 30 * FT, symbol="L_0")
    ] = None
    maximum_layer_spacing: Annotated[
        Optional, Measure("Maximum layer spacing", dim.SIZE, 6 * IN, 60 * IN, symbol="S_max")
    ] = None
    minimum_embedded_length: Annotated[Optional, _limit("Minimum length beyond the active zone", "L_e_min")] = None
    minimum_embedment: Annotated[Optional, _limit("Minimum embedment at any height", "d_0")] = None


class AgencySet(Part):
    """An agency's own factors and limits. They are laid over the tables, and a section's overrides over them."""

    name: Annotated[str, Text("Name", 120, blank=False, needed=True)] = "Agency"
    overrides: Annotated[Overrides, Spec("Factors and limits")] = Overrides()
