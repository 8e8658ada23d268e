"""What the heading of a column, or the name of a LandXML profile, means in US and Commonwealth practice."""

import re
from typing import NamedTuple

from copestone.core.exchange.tables.cells import header_words


class Meaning(NamedTuple):
    """Among columns with one `role`, the lowest `rank` is the surest."""

    role: str
    rank: int = 0


OTHER, UNKNOWN = Meaning("other"), Meaning("unknown")
# These may be the roadway or the ground, or the pad or the ground, as the other columns show.
FINISHED, FINISHED_GROUND, WALL_BOTTOM = Meaning("roadway", 2), Meaning("ground", 1), Meaning("pad", 3)
TOP_OF_WALL, ANY_LEVEL, EXISTING_ROAD = Meaning("roadway", 1), Meaning("roadway", 3), Meaning("roadway", 6)
EXISTING = Meaning("ground", 3)

LEVEL = "elevation elevations elev elv el level levels lvl lev rl z"
PVI = "pvi vpi vip ip"
PVC, PVT = "pvc vpc bvc bvcs bvce", "pvt vpt evc evcs evce"
_STATION = "station stations stationing sta stn chainage chain chg ch chn bvcs evcs"
_EXISTING = "existing exist exst extg exg ex eg egl esl og ogl osl ngl nsl ns ng natural original orig"
_NEW = "proposed prop pr finished finish fin final design des new"
_ROAD = "roadway road rdwy pavement pvmt pgl pg frl prl drl carriageway gutter eop ep etw shoulder shldr"
_GRADE = "grade ground grd gnd gl fg fgl fs fsl surface"
_BOTTOM = "base bottom bot btm bott bow bw"
_CURVE = "curve vc lvc vcl"
_LENGTH = "length len l lvc vcl"

# The first rule applies of which each group has a word in the heading.
_RULES: tuple[tuple[tuple[str, ...], Meaning], ...] = (
    ((PVC, _STATION), Meaning("pvc")),
    ((PVT, _STATION), Meaning("pvt")),
    ((f"{PVC} {PVT}",), OTHER),
    (("high low turning", "point pt"), OTHER),
    (("offset off northing easting latitude longitude sight ssd speed horizontal",), OTHER),
    (("region",), Meaning("region")),
    ((_STATION, "ahead ah ahd"), Meaning("ahead")),
    ((_STATION, "end to"), Meaning("station", 3)),
    ((_STATION, LEVEL), Meaning("roadway", 4)),
    ((_STATION, "raw internal continuous"), Meaning("station", 1)),
    ((_STATION,), Meaning("station")),
    (("distance dist kilometer kilometre kp pk",), Meaning("station", 2)),
    (("k",), Meaning("k")),
    (("radius",), Meaning("radius")),
    (("tangent reinforcement reinf strip strap grid geogrid panel slab segment", _LENGTH), OTHER),
    ((_LENGTH, "out after ahead"), Meaning("length out")),
    ((_CURVE, LEVEL), ANY_LEVEL),
    ((_CURVE, "no number id type"), OTHER),
    ((_CURVE,), Meaning("length")),
    (("length len",), Meaning("length", 1)),
    (("gradient grade slope", "start begin initial"), Meaning("grade")),
    (("gradient percent pct superelevation super crossfall xfall camber change difference diff delta",), OTHER),
    (("width thickness depth embedment cover area volume cut clearance bearing pressure",), OTHER),
    (("height ht h", "wall design exposed retained fill total panel"), OTHER),
    (("barrier rail railing parapet fence invert water groundwater gwl gwt rock bedrock subgrade scour",), OTHER),
    (("id no num number",), OTHER),
    (("slope", LEVEL), UNKNOWN),
    (("slope",), OTHER),
    ((_EXISTING, _ROAD), EXISTING_ROAD),
    ((_EXISTING, _GRADE), EXISTING),
    ((_EXISTING, "top tow coping curb kerb"), EXISTING_ROAD),
    ((_EXISTING,), EXISTING),
    (("ground grade", "pad footing"), Meaning("ground", 2)),
    (("pad lp leveling levelling", _BOTTOM), Meaning("pad", 2)),
    (("pad lp tolp tlp leveling levelling",), Meaning("pad")),
    (("footing ftg foundation founding", _BOTTOM), Meaning("pad", 2)),
    (("footing ftg tof foundation founding",), Meaning("pad", 1)),
    (("bof bolp blp",), Meaning("pad", 2)),
    ((_ROAD, "base subbase bottom"), OTHER),
    ((_GRADE, f"{_BOTTOM} toe front face ffw low lower"), Meaning("ground")),
    ((_GRADE, "tow tw behind high upper retained"), Meaning("roadway", 0)),
    ((_GRADE, "top back", "wall"), Meaning("roadway", 0)),
    (("coping", _BOTTOM), OTHER),
    ((_BOTTOM,), WALL_BOTTOM),
    (("top", "wall coping"), TOP_OF_WALL),
    (("toe front",), Meaning("ground")),
    ((_ROAD,), Meaning("roadway", 0)),
    (("profile", "grade"), Meaning("roadway", 0)),
    (("ground grd gnd gl", _NEW), FINISHED_GROUND),
    (("fgl",), FINISHED_GROUND),
    (("ground grd gnd gl",), Meaning("ground", 2)),
    (("terrain dtm survey surveyed topo",), EXISTING),
    (("top tow tw toc tc crest coping",), TOP_OF_WALL),
    (("grade", "in out ahead back entry exit end"), OTHER),
    ((f"{_NEW} fg fs fsl ffl fl dl dsl profile centerline centreline cl crown",), FINISHED),
    ((LEVEL,), ANY_LEVEL),
    (("point pt index row item code fill g a " + PVI,), OTHER),
    (("x",), Meaning("station", 4)),
    (("l",), Meaning("length", 1)),
    (("r",), Meaning("radius")),
    (("grade height altitude alt y",), Meaning("roadway", 5)),
)


def words_of(heading: str) -> set[str]:
    """`T.O.W.` gives tow, `T/Wall` top and wall, and `PGLElev` pgl and elev."""
    text = re.sub(r"\b(?:[A-Za-z]\.){1,3}[A-Za-z]\b\.?", lambda match: match[0].replace(".", "") + " ", heading[:200])
    text = re.sub(r"(?i)\b([tb])(?:/|\.?o\.? )", lambda match: "top " if match[1] in "Tt" else "bottom ", text)
    text = re.sub(r"(?i)\bc/l\b", "cl", re.sub(r"(?i)\(in\)|\bin (?:ft|m|feet|meters|metres)\b", "", text))
    words = set(header_words(re.sub(r"(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text)))
    return words | {match[1] for word in words if (match := re.fullmatch(r"(\w{2,}?)(?:elevation|elev|level)", word))}


def has_word(heading: str, words: str) -> bool:
    return not words_of(heading).isdisjoint(words.split())


def meaning_of(heading: str) -> Meaning:
    words = words_of(heading)
    found = next((meaning for groups, meaning in _RULES if all(words & set(g.split()) for g in groups)), UNKNOWN)
    return OTHER if ("%" in heading or "‰" in heading) and found.role not in ("grade", "k") else found
