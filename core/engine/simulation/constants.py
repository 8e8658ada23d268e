"""The few values that the simulation does not take from the drawn section. They are the same for every section."""

from typing import NamedTuple

from copestone.core.units.registry import FT, IN, KIP, PSF


class ModelConstants(NamedTuple):
    """`tests/fixtures/fit_simulation.py` gives the `FITTED` ones. The validation page explains each."""

    bogie_stiffness: float = 73.5 * KIP / FT
    pickup_stiffness: float = 62.2 * KIP / FT
    soil_rate: float = 1.16 / FT
    spent_rotation: float = 0.214
    pullout_slip: float = 0.59 * IN
    infill: float = 0.424
    overstrength: float = 1.1
    unloading: float = 10.0
    front_share: float = 0.73
    tail_distance: float = 17.2 * FT
    pickup_height: float = 24 * IN
    bogie_height: float = 27 * IN
    soil_shear: float = 126 * PSF
    quake: float = 0.1 * IN
    lift_off: float = 0.04 / 47.6
    pullout_factor: float = 3.0 / 1.84
    breaking_strain: float = 0.1
    soil_damping: float = 0.01
    concrete_damping: float = 0.001


CONSTANTS = ModelConstants()
FITTED = ("bogie_stiffness", "pickup_stiffness", "soil_rate", "spent_rotation", "pullout_slip", "infill")
