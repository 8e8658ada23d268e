"""Unit conversion by pint. Only names from our own tables ever reach its parser."""

import json
import math
from importlib.resources import files
from typing import Any

from copestone.core.memo import constant

IN = 1.0
FT = 12.0
MM = 1 / 25.4
M = 1000 / 25.4
KIP = 1.0
LBF = 0.001
KSI = 1.0
PSI = 0.001
PSF = LBF / FT**2
PCF = LBF / FT**3
PLF = LBF / FT
DEG = math.pi / 180
SECOND = 1.0
MPH = 5280 * FT / 3600
YEAR = 365.25 * 86400
GRAVITY = 9.80665 * M

# pint's own list takes 0.3 s to load, so we give it just these, under the names that its list uses.
_DEFINITIONS = """
in = [length]
kip = [force]
s = [time]
rad = []
percent = 0.01
deg = 0.017453292519943295 * rad
ft = 12 * in
yd = 36 * in
mile = 63360 * in
thou = in / 1000
mm = in / 25.4
um = mm / 1000
cm = 10 * mm
m = 1000 * mm
km = 1000 * m
survey_foot = 1200 / 3937 * m
lbf = kip / 1000
kgf = lbf / 0.45359237
N = kgf / 9.80665
kN = 1000 * N
MN = 1000 * kN
psi = lbf / in ** 2
ksi = kip / in ** 2
psf = lbf / ft ** 2
ksf = kip / ft ** 2
tsf = 2 * ksf
pcf = lbf / ft ** 3
Pa = N / m ** 2
kPa = 1000 * Pa
MPa = 1000 * kPa
GPa = 1000 * MPa
ms = s / 1000
hour = 3600 * s
year = 31557600 * s
g_0 = 9.80665 * m / s ** 2
kg = N * s ** 2 / m
slug = lbf * s ** 2 / ft
"""


@constant
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(None)
    registry.load_definitions(_DEFINITIONS.splitlines())
    return registry


@constant
def _usual() -> dict[str, list[Any]]:
    """pint's answers for the usual units, kept so that starting up need not load it. A test holds them true."""
    sizes: dict[str, list[Any]] = json.loads((files("copestone.resources") / "unit-sizes.json").read_bytes())
    return sizes


@constant
def reduce(unit: str) -> tuple[float, tuple[int, int, int]]:
    """The size of `unit` in the program's own units, and its powers of force, length and time."""
    if known := _usual().get(unit):
        return known[0], tuple(known[1])
    return by_pint(unit)


def by_pint(unit: str) -> tuple[float, tuple[int, int, int]]:
    if not unit:
        return 1.0, (0, 0, 0)
    quantity = _registry().Quantity(1.0, unit).to_root_units()
    force, length, time = (round(quantity.dimensionality[name]) for name in ("[force]", "[length]", "[time]"))
    return float(quantity.magnitude), (force, length, time)
