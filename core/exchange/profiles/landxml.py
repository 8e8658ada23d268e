"""The profiles of the alignments in a LandXML file."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from copestone.core.errors import InputError
from copestone.core.exchange.doubt import Doubt
from copestone.core.exchange.profiles.alignment import END_TOLERANCE, AlignmentProfile
from copestone.core.exchange.profiles.profile_types import (
    MAX_ELEVATION,
    MAX_STATION,
    SURVEY_FEET,
    UNIT_FAMILY,
    length_size,
    system_of,
)
from copestone.core.exchange.profiles.vertical_curves import Intersection, ProfileSegment, grade_line
from copestone.core.exchange.xml_limits import check_xml
from copestone.core.text import decode, read_bytes
from copestone.core.units import format as fmt

MAX_LANDXML_BYTES = 100 * 2**20
MAX_LANDXML_ELEMENTS = 2_000_000
MAX_LINE_POINTS = 100_000
_MAX_NOTES = 10

_UNITS = {"meter": "m", "metre": "m", "millimeter": "mm", "centimeter": "cm", "kilometer": "km", "inch": "in"}
_UNITS |= {
    "foot": "ft",
    "feet": "ft",
    "internationalfoot": "ft",
    "ussurveyfoot": "usft",
    "mile": "mile",
}


@dataclass(frozen=True)
class _Units:
    label: str
    length: float
    elevation: float
    notes: tuple[str, ...]


def is_landxml(path: Path) -> bool:
    return path.suffix.lower().endswith("xml")


def read_landxml(path: Path, unit: str | None = None) -> list[AlignmentProfile]:
    """Design profiles, then ground lines. One that cannot be read is named in the notes of the others.

    `unit` serves if the file states none.
    """
    data = read_bytes(path, MAX_LANDXML_BYTES)
    try:
        return _profiles(_parse(data), unit)
    except InputError as error:
        raise error.at(path.name) from None


def _parse(data: bytes) -> Element:
    from defusedxml.ElementTree import fromstring

    # Editors save as UTF-8 or UTF-16 and leave the declaration as it was, so it counts only if the bytes are neither.
    declared = re.match(rb"""<\?xml[^>]{0,80}encoding=["']([\w-]+)""", data)
    if declared and "\ufffd" in data.decode("utf-8", "replace"):
        with suppress(LookupError, ValueError):
            if not declared[1].lower().startswith(b"utf"):
                data = data.decode(declared[1].decode()).encode()
    text = re.sub(r"\A\s*<\?xml[^>]*\?>", lambda match: "\n" * match[0].count("\n"), decode(data))
    check_xml(text, MAX_LANDXML_ELEMENTS)
    try:
        root: Element = fromstring(text)
    except (ParseError, ValueError) as error:
        raise InputError(f"is damaged XML ({error})") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != "LandXML":
        raise InputError(f"is not LandXML: its first element is “{root.tag[:60]}”")
    return root


def _units(root: Element, unit: str | None) -> _Units:
    system = root.find("Units/*[@linearUnit]")
    if system is None:
        if unit:
            return _Units(unit, length_size(unit), length_size(unit), ())
        raise Doubt("does not state its unit of length (Units, linearUnit); choose the unit", "", "unit")
    labels = []
    for name in (system.attrib["linearUnit"], system.get("elevationUnit", system.attrib["linearUnit"])):
        if name.strip().lower() not in _UNITS:
            raise InputError(f"“{name}” is not a known unit of length", "Units")
        labels.append(_UNITS[name.strip().lower()])
    length, height = labels
    if unit and UNIT_FAMILY[unit] != UNIT_FAMILY[length]:
        raise InputError(f"the file is in {length}, but the unit chosen is {unit}", "Units")
    if (length, height) == ("usft", "ft"):  # The schema has no survey foot for elevations.
        height = length
    notes = [] if length == height else [f"The file gives stations in {length} and elevations in {height}."]
    notes += [SURVEY_FEET] if length == "usft" else []
    return _Units(length, length_size(length), length_size(height), tuple(notes))


def _profiles(root: Element, unit: str | None) -> list[AlignmentProfile]:
    units = _units(root, unit)
    profiles: list[AlignmentProfile] = []
    errors = []
    for number, alignment in enumerate(root.iter("Alignment")):
        equations = alignment.findall("StaEquation")
        for element in (*alignment.findall("Profile/ProfAlign"), *alignment.findall("Profile/ProfSurf")):
            names = (alignment.get("name", "").strip(), element.get("name", "").strip())
            name = " › ".join(dict.fromkeys(part[:200] for part in names if part)) or "Unnamed profile"
            try:
                found = _read(alignment, equations, element, name, units)
                profiles += [replace(profile, alignment=number, own_name=names[1]) for profile in found]
            except InputError as error:
                errors.append(error.at(name))
    if not profiles:
        raise errors[0] if errors else InputError("holds no alignment with a profile; export the profile with it")
    unread = tuple(f"Not read: {error}." for error in errors[:_MAX_NOTES])
    if len(errors) > _MAX_NOTES:
        unread += (f"{len(errors) - _MAX_NOTES} more profiles were not read.",)
    profiles.sort(key=lambda profile: profile.is_ground)
    return [replace(profile, notes=profile.notes + unread) for profile in profiles]


def _read(
    alignment: Element, equations: list[Element], element: Element, name: str, units: _Units
) -> list[AlignmentProfile]:
    is_ground = element.tag == "ProfSurf"
    if is_ground:
        runs, fault = [(tuple(pieces), pieces[0].start, pieces[-1].end) for pieces in _ground(element, units)], ""
    else:
        line = grade_line(_intersections(element, units), system_of(units.label))
        whole, fault = tuple(line.pieces), line.fault
        runs = [(whole, *span) for span in line.spans]
    low, high = -math.inf, math.inf
    if "staStart" in alignment.attrib:
        low = _number(alignment.get("staStart"), "the alignment's staStart", units.length)
        if "length" in alignment.attrib:
            high = low + _number(alignment.get("length"), "the alignment's length", units.length)
    notes = units.notes + tuple(_equation_note(equation, units) for equation in equations[:_MAX_NOTES])
    if fault:
        notes += (f"A stretch of “{name}” is left out, since {fault}.",)
    profiles, of = [], " ".join(alignment.get("name", "").split())
    for index, (pieces, first, last) in enumerate(runs, 1):
        start, end = max(first, low), min(last, high)
        if start >= end:
            continue
        own = notes
        if max(start - first, last - end) > END_TOLERANCE:
            extent = f"{_station(start, units.label)} to {_station(end, units.label)}"
            own += (f"The profile runs beyond its alignment; only {extent} is used.",)
        part = f", part {index} of {len(runs)}" if len(runs) > 1 else ""
        title = f"{name} (ground{part})" if is_ground else name + part
        profiles.append(
            AlignmentProfile(title, units.label, start, end, is_ground, own, pieces, fault=fault, alignment_name=of)
        )
    if not profiles:
        raise InputError(fault or "has no stretch within the stations of its alignment")
    return profiles


def _equation_note(equation: Element, units: _Units) -> str:
    at = _number(equation.get("staInternal", equation.get("staBack")), "a station equation", units.length)
    ahead = _number(equation.get("staAhead"), "a station equation's staAhead", units.length)
    return (
        f"A station equation at {_station(at, units.label)} ({_station(ahead, units.label)} ahead) is not applied: "
        "stationing is continuous, so beyond it the stations differ from those on the plans."
    )


def _intersections(profile: Element, units: _Units) -> list[Intersection]:
    elements = [element for element in profile if element.tag != "Feature"]
    if not 2 <= len(elements) <= MAX_LINE_POINTS:
        raise InputError(f"needs from 2 to {MAX_LINE_POINTS:,} PVIs, and has {len(elements):,}")
    points = []
    for index, element in enumerate(elements, 1):
        place = f"point {index} ({element.tag[:40]})"
        try:
            points.append(_intersection(element, place, units))
        except InputError as error:
            raise error.at(place) from None
    return points


def _intersection(element: Element, place: str, units: _Units) -> Intersection:
    def length(name: str) -> float:
        value = _number(element.get(name), f"its {name}", units.length)
        if value < 0:
            raise InputError(f"its {name} is negative")
        return value

    pairs = _pairs(element, units)
    if len(pairs) != 1:
        raise InputError("needs one station and one elevation")
    point = Intersection(place, *pairs[0])
    match element.tag:
        case "PVI":
            return point
        case "ParaCurve":
            return replace(point, before=length("length") / 2, after=length("length") / 2)
        case "UnsymParaCurve":
            return replace(point, before=length("lengthIn"), after=length("lengthOut"))
        case "CircCurve":  # Some programs sign the radius of a crest; the grades already tell which way it bends.
            radius = abs(_number(element.get("radius"), "its radius", units.length, limit=1e12))
            span = length("length") if "length" in element.attrib else 0.0
            if span and not radius:
                raise InputError("has a length but no radius")
            return replace(point, radius=radius, length=span)
    raise InputError("is not a kind of vertical curve that can be read")


def _ground(surface: Element, units: _Units) -> list[list[ProfileSegment]]:
    """Unbroken runs. A new list of points that starts elsewhere marks a gap in the survey."""
    runs: list[list[ProfileSegment]] = []
    for points in surface.findall("PntList2D"):
        for index, ((x0, y0), (x1, y1)) in enumerate(pairwise(_pairs(points, units)), 2):
            if x1 < x0 - 1e-6:
                raise InputError("its station comes before the one before it", f"point {index}")
            if x1 - x0 > 1e-6:
                if not runs or abs(runs[-1][-1].end - x0) > 1e-3:
                    runs.append([])
                runs[-1].append(ProfileSegment(x0, x1, y0, (y1 - y0) / (x1 - x0)))
    return runs


def _pairs(element: Element, units: _Units) -> list[tuple[float, float]]:
    words = (element.text or "").split(maxsplit=2 * MAX_LINE_POINTS)
    if len(words) > 2 * MAX_LINE_POINTS:
        raise InputError(f"has more than {MAX_LINE_POINTS:,} points")
    if len(words) % 2:
        raise InputError("needs its stations and elevations in pairs, with spaces between")
    return [
        (_number(station, "a station", units.length), _number(level, "an elevation", units.elevation, MAX_ELEVATION))
        for station, level in zip(words[::2], words[1::2], strict=True)
    ]


def _number(text: str | None, what: str, size: float, limit: float = MAX_STATION) -> float:
    if text is None:
        raise InputError(f"{what} is missing")
    if not re.fullmatch(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?", text.strip()):
        raise InputError(f"{what}, “{text[:40]}”, is not a number with a decimal point")
    value = float(text) * size
    if abs(value) > limit:
        raise InputError(f"{what}, “{text[:40]}”, is too large")
    return value


def _station(value: float, unit: str) -> str:
    return fmt.station(value, system_of(unit))
