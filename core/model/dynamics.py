"""What strikes the barrier in the impact response: a vehicle, a pulse, or a force history."""

import math
from dataclasses import dataclass
from typing import Annotated, Any

from copestone.core.errors import InputError
from copestone.core.memo import constant
from copestone.core.model.fields import Choice, History, Measure, Outline, Spec, Text
from copestone.core.model.part import Part
from copestone.core.units import dimensions as dim
from copestone.core.units.parse import parse_value
from copestone.core.units.registry import DEG, KIP, LBF, MPH

PICKUP, BOGIE = "pickup", "bogie"
ANYWHERE, MID_SEGMENT = "weakest segment", "interior segment"
HEAVIEST = 7000 * LBF
_NO_TRUCKS = "Heavier trucks are not simulated, because the model has no test of one"


@dataclass(frozen=True)
class _VehicleKind(Choice):
    def read(self, raw: Any, typed: bool) -> str:
        try:
            return super().read(raw, typed)
        except InputError as error:
            raise InputError(f"{error.cause}. {_NO_TRUCKS}") from error


@dataclass(frozen=True)
class _VehicleWeight(Measure):
    def read(self, raw: Any, typed: bool) -> float:
        value = parse_value(raw, self.dimension) if isinstance(raw, str) else raw
        if isinstance(value, float) and value > self.high * (1 + 1e-9):
            raise InputError(f"must be at most 7000 lb (3175 kg). {_NO_TRUCKS}")
        return super().read(raw, typed)


class Vehicle(Part):
    kind: Annotated[
        str,
        _VehicleKind(
            "Kind",
            (PICKUP, BOGIE),
            help="The bogie is NCHRP 663's test cart, with a crushable steel nose.",
            needed=True,
        ),
    ] = PICKUP
    weight: Annotated[float, _VehicleWeight("Weight", dim.WEIGHT, 1000 * LBF, HEAVIEST)] = 5000 * LBF
    speed: Annotated[float, Measure("Speed", dim.ROAD_SPEED, 1 * MPH, 100 * MPH, needed=True)] = 62 * MPH
    angle: Annotated[
        float | None,
        Measure(
            "Angle",
            dim.ANGLE,
            1 * DEG,
            90 * DEG,
            help="Between its path and the barrier. If blank, it is 25° for a pickup and 90° for the bogie.",
        ),
    ] = None

    @property
    def impact_angle(self) -> float:
        return self.angle or (25 if self.kind == PICKUP else 90) * DEG

    def is_like(self, other: "Vehicle") -> bool:
        """Whether they are the same but for rounding, as between US and SI."""
        pairs = ((self.weight, other.weight), (self.speed, other.speed), (self.impact_angle, other.impact_angle))
        return self.kind == other.kind and all(math.isclose(*pair, rel_tol=1e-3) for pair in pairs)


def _pickup(pounds: float, mph: float) -> Vehicle:
    return Vehicle(kind=PICKUP, weight=pounds * LBF, speed=mph * MPH, angle=25 * DEG)


@constant
def standard_vehicles() -> dict[str, Vehicle]:
    return {
        "MASH pickup": _pickup(5000, 62),
        "MASH pickup, TL-2": _pickup(5000, 44),
        "NCHRP 350 pickup": _pickup(4409, 62),
        "NCHRP 663 bogie": Vehicle(kind=BOGIE, speed=20 * MPH, angle=90 * DEG),
    }


class Pulse(Part):
    """A triangular force pulse that peaks at half its duration."""

    peak: Annotated[float, Measure("Peak force", dim.FORCE, 0.01 * KIP, 2000 * KIP, needed=True)] = 54 * KIP
    duration: Annotated[float, Measure("Duration", dim.TIME, 0.001, 10, (0.02, 1.5), needed=True)] = 0.1


class Record(Part):
    """The occupant risk values from a crash record, besides its force history."""

    source: Annotated[str, Text("File")] = ""
    criteria: Annotated[str, Choice("Criteria", ("MASH", "NCHRP 350"))] = "MASH"
    longitudinal_velocity: Annotated[float | None, Measure("Longitudinal impact velocity", dim.SPEED, 0, 1e7)] = None
    lateral_velocity: Annotated[float | None, Measure("Lateral impact velocity", dim.SPEED, 0, 1e7)] = None
    longitudinal_ridedown: Annotated[float | None, Measure("Longitudinal ridedown", dim.ACCELERATION, 0, 1e9)] = None
    lateral_ridedown: Annotated[float | None, Measure("Lateral ridedown", dim.ACCELERATION, 0, 1e9)] = None
    notes: Annotated[str, Text("Notes", 5000)] = ""


class Dynamics(Part):
    """A force history is used instead of the pulse. The simulation uses a vehicle instead of either."""

    vehicle: Annotated[Vehicle | None, Spec("Vehicle")] = None
    pulse: Annotated[Pulse | None, Spec("Pulse")] = None
    history: Annotated[Outline | None, History("Force history")] = None
    record: Annotated[Record | None, Spec("Vehicle record")] = None
    impact_point: Annotated[
        str,
        Choice(
            "Point of impact",
            (ANYWHERE, MID_SEGMENT),
            help="In an interior segment, the simulation leaves out the barrier's end mechanisms.",
        ),
    ] = ANYWHERE
    adjacent_slabs: Annotated[
        int, Measure("Adjacent slabs", dim.COUNT, 0, 2, help="They take part only if the slab has joint dowels.")
    ] = 2
