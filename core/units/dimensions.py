"""The kinds of quantity, each with the unit in which it is shown in US and in SI."""

from dataclasses import dataclass
from typing import Literal

from copestone.core.units.registry import reduce

System = Literal["US", "SI"]


@dataclass(frozen=True)
class Unit:
    """`label` is for people; `code` is the same unit as pint reads it."""

    label: str
    code: str

    @property
    def size(self) -> float:
        return reduce(self.code)[0]


@dataclass(frozen=True, eq=False)
class Dimension:
    """A kind of quantity. `noun` names it in messages."""

    noun: str
    us: Unit
    si: Unit

    def unit(self, system: System) -> Unit:
        return self.us if system == "US" else self.si

    @property
    def powers(self) -> tuple[int, int, int]:
        return reduce(self.us.code)[1]


def _dimension(noun: str, us: str, si: str) -> Dimension:
    def unit(text: str) -> Unit:
        label, _, code = text.partition("=")
        return Unit(label, code or label.replace("·", "*").replace("²", "^2").replace("³", "^3"))

    return Dimension(noun, unit(us), unit(si))


NUMBER = _dimension("a plain number", "", "")
COUNT = _dimension("a count", "", "")
SIZE = _dimension("a length", "in", "mm")
LENGTH = _dimension("a length", "ft", "m")
STATION = _dimension("a station", "ft", "m")
COATING = _dimension("a thickness", "µm=um", "µm=um")
AREA = _dimension("an area", "in²", "mm²")
SURFACE = _dimension("an area", "ft²", "m²")
AREA_PER_LENGTH = _dimension("an area per length", "in²/ft", "mm²/m")
VOLUME = _dimension("a volume", "yd³", "m³")
VOLUME_PER_LENGTH = _dimension("a volume per length", "yd³/ft", "m³/m")
CURVATURE = _dimension("a curvature", "/ft=1/ft", "/m=1/m")
FORCE = _dimension("a force", "kip", "kN")
WEIGHT = _dimension("a weight", "lb=lbf", "kg=kgf")
WEIGHT_PER_LENGTH = _dimension("a weight per length", "lb/ft=lbf/ft", "kg/m=kgf/m")
LINE_LOAD = _dimension("a force per length", "kip/ft", "kN/m")
TENSION = _dimension("a force per length", "lb/ft=lbf/ft", "kN/m")
MOMENT = _dimension("a moment", "kip·ft", "kN·m")
TORQUE = _dimension("a moment", "kip·in", "kN·m")
ENERGY = _dimension("an energy", "kip·ft", "kJ=kN*m")
MOMENT_PER_LENGTH = _dimension("a moment per length", "kip·ft/ft", "kN·m/m")
STRESS = _dimension("a stress", "ksi", "MPa")
PRESSURE = _dimension("a pressure", "psf", "kPa")
BEARING = _dimension("a pressure", "ksf", "kPa")
UNIT_WEIGHT = _dimension("a unit weight", "pcf", "kN/m³")
ANGLE = _dimension("an angle", "°=deg", "°=deg")
ROTATION = _dimension("an angle", "rad", "rad")
TIME = _dimension("a time", "s", "s")
LIFE = _dimension("a time", "years=year", "years=year")
LOSS_RATE = _dimension("a thickness per year", "µm/year=um/year", "µm/year=um/year")
SPEED = _dimension("a speed", "ft/s", "m/s")
ROAD_SPEED = _dimension("a speed", "mph=mile/hour", "km/h=km/hour")
SLOW_SPEED = _dimension("a speed", "in/s", "mm/s")
ACCELERATION = _dimension("an acceleration", "g=g_0", "g=g_0")
INERTIA = _dimension("a mass moment of inertia", "slug·ft²", "kg·m²")
MONEY = _dimension("a cost", "", "")
PRICE_PER_LENGTH = _dimension("a price per length", "/ft=1/ft", "/m=1/m")
PRICE_PER_AREA = _dimension("a price per area", "/ft²=1/ft^2", "/m²=1/m^2")
PRICE_PER_VOLUME = _dimension("a price per volume", "/yd³=1/yd^3", "/m³=1/m^3")
PRICE_PER_WEIGHT = _dimension("a price per weight", "/lb=1/lbf", "/kg=1/kgf")

ANGLES = (ANGLE, ROTATION)
PRICES = (PRICE_PER_LENGTH, PRICE_PER_AREA, PRICE_PER_VOLUME, PRICE_PER_WEIGHT)
