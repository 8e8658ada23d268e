"""Units as engineers spell them, turned into names that pint reads safely."""

import re

from copestone.core.errors import InputError
from copestone.core.memo import remembered_widely

# A pound or a kilogram that is typed in is always a weight.
_SPELLINGS = {
    "in": 'in inch inches "',
    "ft": "ft foot feet '",
    "survey_foot": "usft sft ftus",
    "yd": "yd yds yard yards",
    "mile": "mi mile miles",
    "thou": "mil mils thou",
    "um": "um μm micron microns",
    "mm": "mm millimetre millimetres millimeter millimeters",
    "cm": "cm centimetre centimetres centimeter centimeters",
    "m": "m metre metres meter meters",
    "km": "km",
    "kip": "k kip kips",
    "lbf": "lb lbs lbf # pound pounds",
    "kgf": "kg kgf kilogram kilograms",
    "N": "n newton newtons",
    "kN": "kn kilonewton kilonewtons",
    "MN": "mn",
    "psi": "psi",
    "ksi": "ksi",
    "psf": "psf",
    "ksf": "ksf",
    "tsf": "tsf",
    "pcf": "pcf",
    "Pa": "pa",
    "kPa": "kpa kilopascal kilopascals",
    "MPa": "mpa megapascal megapascals",
    "GPa": "gpa",
    "deg": "° deg degree degrees",
    "rad": "rad radian radians",
    "percent": "%",
    "s": "s sec secs second seconds",
    "ms": "ms msec",
    "hour": "h hr hour",
    "year": "y yr yrs year years",
    "g_0": "g",
    "lbf/ft": "plf",
    "kip/ft": "klf",
    "kip/ft^3": "kcf",
    "kN*m": "knm kj",
    "N*m": "nm",
    "N*mm": "nmm",
    "kip*ft": "kft kipft ftk ftkip",
    "kip*in": "kin kipin",
    "ft^2": "sf sqft",
    "in^2": "sqin",
    "yd^3": "cy cuyd",
    "ft^3": "cf cuft",
    "mile/hour": "mph",
    "km/hour": "kph kmh",
}
_CODES = {spelling: code for code, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_TON = "a short ton (2000 lb) or a tonne (1000 kg)"
_AMBIGUOUS = {"t": _TON, "ton": _TON, "tons": _TON}
_FACTOR = re.compile(r"""([a-zμ]+|["'°%#])\.?(?: ?\^ ?(-?[1-4])|([2-4]|-[1-4]))?[ *.-]*""")


@remembered_widely
def unit_code(text: str) -> str:
    """pint's name for a tidy unit such as `k-ft/ft` or `kN/m3`."""
    if re.search(r"\bm[nN]\b", text):
        raise InputError(f"“{text}” could mean meganewtons or millinewtons; write MN, kN or N")
    plain = re.sub(r"\bper\b", "/", text.lower()).replace("**", "^")
    plain = re.sub(r"\b(sq|square)(?:\. ?| )([a-z]+)", r"\2^2", plain)
    plain = re.sub(r"\b(cu|cubic)(?:\. ?| )([a-z]+)", r"\2^3", plain)
    factors: list[str] = []
    for index, part in enumerate(piece.strip(" ()") for piece in plain.split("/")):
        if not part and index:
            raise InputError(f"“{text}” is not a known unit")
        position = 0
        while position < len(part):
            match = _FACTOR.match(part, position)
            if match and match[1] in _AMBIGUOUS:
                raise InputError(f"“{match[1]}” could mean {_AMBIGUOUS[match[1]]}; write it in kip, lb, kN or kg")
            if not match or match[1] not in _CODES or len(factors) > 5:
                raise InputError(f"“{text}” is not a known unit")
            power = int(match[2] or match[3] or 1)
            factors.append(f"({_CODES[match[1]]})**{-power if index else power}")
            position = match.end()
    if not factors:
        raise InputError(f"“{text}” is not a known unit")
    return "*".join(factors)
