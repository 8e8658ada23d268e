"""The arguments of `copestone import`. Each doubt that a file can raise has a flag of its name here."""

import argparse
from collections.abc import Callable
from pathlib import Path

_Add = Callable[..., object]


def add_kinds(command: argparse.ArgumentParser) -> None:
    kinds = command.add_subparsers(dest="kind", required=True, metavar="KIND")
    for name, purpose, file, flags in (
        ("profile", "read a wall's profile", "a table (.csv, .tsv, .txt, .xlsx) or LandXML (.xml)", _profile_flags),
        ("barrier", "put a drawing's outline in a section, as its barrier", "a drawing (.dxf)", _barrier_flags),
        ("record", "find the force in a crash record", "a table (.csv, .tsv, .txt, .xlsx)", _record_flags),
    ):
        epilog = None if name == "barrier" else "A COLUMN is a heading, a number from 1, a letter, or “none”."
        add = kinds.add_parser(name, help=purpose, description=purpose.capitalize() + ".", epilog=epilog).add_argument
        add("file", type=Path, metavar="FILE", help=file)
        add("--into", type=Path, metavar="DESIGN", required=name == "barrier", help="the design to import into")
        add("-o", "--output", type=Path, metavar="OUT", required=name == "barrier", help="where to save that design")
        add("--section", metavar="NAME", help="the section of the design to use (default: the first)")
        if name != "barrier":
            add("--json", action="store_true", help="print JSON")
            add("--sheet", metavar="NAME", help="the workbook's sheet (default: the first with numbers)")
            add("--decimal", type=str.lower, choices=("point", "comma"), help="the table's decimal mark")
        flags(add)


def _profile_flags(add: _Add) -> None:
    add("--unit", type=str.lower, choices=("ft", "usft", "m"), help="the file's unit, if it states none")
    add("--station", metavar="COLUMN", help="the stations")
    for flag, what in (("roadway", "roadway"), ("pad", "top of the leveling pad"), ("ground", "ground in front")):
        add(f"--{flag}", metavar="COLUMN", help=f"the {what}; in LandXML, a profile's name or number")
    add("--curve", metavar="COLUMN", help="the vertical curve at each PVI")
    add("--curve-kind", type=str.lower, choices=("length", "k", "radius", "pvc", "grade"), help="what --curve holds")
    add("--curve-end", metavar="COLUMN", help="the length after the PVI of an unsymmetrical curve, or the PVT station")
    add("--part", type=int, metavar="N", help="the part to read of a table that cannot be read whole")
    add("--from", dest="start", metavar="STATION", help="the first station to read from LandXML")
    add("--to", dest="end", metavar="STATION", help="the last station to read from LandXML")
    add("--layout", metavar="NAME", help="replace this layout's profile (default: add a layout)")
    add("--embedment", metavar="LENGTH", help="the depth of the pad below the ground, if the file has no pad")
    add("--height", metavar="LENGTH", help="the wall's height, if the file has neither a pad nor the ground")


def _barrier_flags(add: _Add) -> None:
    add("--pick", type=int, metavar="N", help="the outline to take, where several could be the barrier")
    add("--unit", type=str.lower, choices=("in", "ft", "mm", "cm", "m"), help="the drawing's unit, whatever it states")
    add("--mirror", action=argparse.BooleanOptionalAction, help="whether the traffic is on the drawing's left")


def _record_flags(add: _Add) -> None:
    add("--weight", required=True, help="the vehicle's weight or mass with its unit, such as 5000lb or 2270kg")
    add("--angle", required=True, help="the impact angle in degrees; 90 is head-on")
    add("--units", type=str.upper, choices=("US", "SI"), help="the units of the result (default: US, or the design's)")
    for flag in ("time", "longitudinal", "lateral", "yaw"):
        add(f"--{flag}", metavar="COLUMN", help=f"the {flag}{' acceleration' if flag[0] == 'l' else ''}")
    add("--time-unit", choices=("s", "ms"), help="if the heading states none")
    add("--acceleration-unit", type=_squared, metavar="UNIT", help="g, m/s2, ft/s2, in/s2, cm/s2, mm/s2 or mm/ms2")
    add("--yaw-unit", choices=("deg", "rad", "deg/s", "rad/s"), help="if the heading states none")
    add("--criteria", choices=("MASH", "NCHRP 350"), default="MASH", help="the occupant limits (default: MASH)")


def _squared(unit: str) -> str:
    return unit.lower().replace("^2", "²").replace("2", "²")
