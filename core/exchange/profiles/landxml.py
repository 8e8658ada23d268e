"""The profiles of the alignments in a LandXML file."""

import math
import re
from bisect import bisect_right
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

import numpy as np

from copestone.core.errors import InputError
from copestone.core.exchange.profiles.profile_import import MAX_ELEVATION, MAX_PROFILE_POINTS, MAX_STATION
from copestone.core.exchange.profiles.vertical_curves import Intersection, ProfileSegment, pieces_through
from copestone.core.exchange.thinning import thin
from copestone.core.exchange.xml_limits import check_xml
from copestone.core.text import decode, read_bytes
from copestone.core.units import dimensions as dim
from copestone.core.units import format as fmt
from copestone.core.units.parse import unit_size

MAX_LANDXML_BYTES = 100 * 2**20
MAX_LANDXML_ELEMENTS = 2_000_000
MAX_LINE_POINTS = 100_000
# A station typed to two decimals may miss the end of the profile by this much (inches).
END_TOLERANCE = 0.25
_MAX_NOTES = 10

_UNITS = {"meter": "m", "metre": "m", "millimeter": "mm", "centimeter": "cm", "kilometer": "km", "inch": "in"}
_UNITS |= {"foot": "ft", "feet": "ft", "internationalfoot": "ft", "ussurveyfoot": "usft", "mile": "mile"}


@dataclass(frozen=True)
class AlignmentProfile:
    """Stations and elevations are in inches; `unit` is the one that the file used."""

    name: str
    unit: str
    start: float
    end: float
    is_ground: bool
    notes: tuple[str, ...]
    pieces: tuple[ProfileSegment, ...] = field(repr=False)

    def elevation(self, station: float) -> float:
        self._check(station)
        index = bisect_right(self.pieces, station, key=lambda piece: piece.start)
        return self.pieces[max(index - 1, 0)].elevation(station)

    def points(self, start: float, end: float, tolerance: float = 0.12) -> list[tuple[float, float]]:
        """Points from `start` to `end` whose chords stay within `tolerance` of the profile."""
        self._check(start)
        self._check(end)
        if not start < end:
            raise InputError("the first station must come before the last", self.name)
        if not tolerance > 0:
            raise InputError("the tolerance must be more than zero", self.name)
        too_many = InputError(
            f"needs more than {MAX_PROFILE_POINTS:,} points; choose a shorter range of stations", self.name
        )
        points = [(start, self.elevation(start))]
        for piece in self.pieces:
            first, last = max(piece.start, points[-1][0]), min(piece.end, end)
            if last <= first:
                continue
            if self.is_ground and abs(piece.elevation(first) - points[-1][1]) > 1e-6:  # A vertical face.
                points.append((first, piece.elevation(first)))
            chords = (last - first) / max(piece.longest_chord(tolerance), 1e-9)
            if not self.is_ground and len(points) + chords > MAX_PROFILE_POINTS:
                raise too_many
            stations = np.linspace(first, last, max(math.ceil(chords), 1) + 1)[1:].tolist()
            points += [(station, piece.elevation(station)) for station in stations]
        if points[-1][0] < end:
            if len(points) > 1 and end - points[-1][0] <= END_TOLERANCE:
                points.pop()
            points.append((end, self.elevation(end)))
        # Chords of curves have used the tolerance up, so there only points on a straight grade may go.
        slack = tolerance if self.is_ground else 1e-9
        kept, error = thin(np.array(points), (), slack, MAX_PROFILE_POINTS, vertical=True)
        if error > slack:
            raise too_many
        return [points[index] for index in kept]

    def _check(self, station: float) -> None:
        if not self.start - END_TOLERANCE <= station <= self.end + END_TOLERANCE:
            asked = _station(station, self.unit) if math.isfinite(station) else station
            extent = f"{_station(self.start, self.unit)} to {_station(self.end, self.unit)}"
            raise InputError(f"station {asked} is outside the profile, which runs from {extent}", self.name)


@dataclass(frozen=True)
class _Units:
    label: str
    length: float
    elevation: float
    notes: tuple[str, ...]


def read_landxml(path: Path) -> list[AlignmentProfile]:
    """Design profiles, then ground lines. One that cannot be read is named in the notes of the others."""
    data = read_bytes(path, MAX_LANDXML_BYTES)
    try:
        return _profiles(_parse(data))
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


def _units(root: Element) -> _Units:
    system = root.find("Units/*[@linearUnit]")
    if system is None:
        raise InputError("does not state its unit of length (Units, linearUnit)")
    labels = []
    for name in (system.attrib["linearUnit"], system.get("elevationUnit", system.attrib["linearUnit"])):
        if name.strip().lower() not in _UNITS:
            raise InputError(f"“{name}” is not a known unit of length", "Units")
        labels.append(_UNITS[name.strip().lower()])
    length, height = labels
    if (length, height) == ("usft", "ft"):  # The schema has no survey foot for elevations.
        height = length
    notes = () if length == height else (f"The file gives stations in {length} and elevations in {height}.",)
    return _Units(length, unit_size(length, dim.LENGTH), unit_size(height, dim.LENGTH), notes)


def _profiles(root: Element) -> list[AlignmentProfile]:
    units = _units(root)
    profiles: list[AlignmentProfile] = []
    errors = []
    for alignment in root.iter("Alignment"):
        equations = alignment.findall("StaEquation")
        for element in (*alignment.findall("Profile/ProfAlign"), *alignment.findall("Profile/ProfSurf")):
            names = (alignment.get("name", "").strip(), element.get("name", "").strip())
            name = " › ".join(dict.fromkeys(part[:200] for part in names if part)) or "Unnamed profile"
            try:
                profiles += _read(alignment, equations, element, name, units)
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
    runs = _ground(element, units) if is_ground else [pieces_through(_intersections(element, units))]
    low, high = -math.inf, math.inf
    if "staStart" in alignment.attrib:
        low = _number(alignment.get("staStart"), "the alignment's staStart", units.length)
        if "length" in alignment.attrib:
            high = low + _number(alignment.get("length"), "the alignment's length", units.length)
    notes = units.notes + tuple(_equation_note(equation, units) for equation in equations[:_MAX_NOTES])
    profiles = []
    for index, pieces in enumerate(runs, 1):
        start, end = max(pieces[0].start, low), min(pieces[-1].end, high)
        if start >= end:
            continue
        own = notes
        if max(start - pieces[0].start, pieces[-1].end - end) > END_TOLERANCE:
            extent = f"{_station(start, units.label)} to {_station(end, units.label)}"
            own += (f"The profile runs beyond its alignment; only {extent} is used.",)
        part = f", part {index} of {len(runs)}" if len(runs) > 1 else ""
        title = f"{name} (ground{part})" if is_ground else name
        profiles.append(AlignmentProfile(title, units.label, start, end, is_ground, own, tuple(pieces)))
    if not profiles:
        raise InputError("has no stretch within the stations of its alignment")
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
    """A station as the file's own plans give it."""
    if unit == "usft":
        value *= unit_size("ft", dim.LENGTH) / unit_size("usft", dim.LENGTH)
    return fmt.station(value, "SI" if unit.endswith("m") else "US")
