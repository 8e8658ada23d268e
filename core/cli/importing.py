"""`copestone import`: a profile, a barrier's outline or a crash record, read as the window reads it."""

import argparse
import json
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from copestone.core.cli.options import PASS, chosen_layout, chosen_section, opened
from copestone.core.errors import InputError
from copestone.core.exchange.doubt import Doubt

if TYPE_CHECKING:
    from copestone.core.exchange.profiles.profile_types import ProfileRow
    from copestone.core.exchange.tables.table import Table
    from copestone.core.model.project import Project
    from copestone.core.units.dimensions import Dimension, System

_MOST_OPTIONS = 30


def run_import(options: argparse.Namespace) -> int:
    if bool(options.into) != bool(options.output):
        raise InputError("--into and -o go together: the design to import into, and the file to write")
    try:
        {"profile": _profile, "barrier": _barrier, "record": _record}[options.kind](options)
    except Doubt as doubt:
        numbered = [f"\n  {number}. {option}" for number, option in enumerate(doubt.options[:_MOST_OPTIONS], 1)]
        cause = f"{doubt.cause} with --{doubt.choice}{' N:' if numbered else ''}{''.join(numbered)}"
        raise InputError(cause, doubt.place or options.file.name) from None
    return PASS


def _profile(options: argparse.Namespace) -> None:
    from copestone.core.exchange.profiles import profile_rows
    from copestone.core.exchange.profiles.landxml import is_landxml
    from copestone.core.exchange.profiles.profile_types import UNIT_FAMILY, length_size, system_of
    from copestone.core.units.format import station

    rows, unit, notes, name = _alignment(options) if is_landxml(options.file) else (*_profile_table(options), "")
    unit, system = UNIT_FAMILY[unit], system_of(unit)
    notes += profile_rows.cautions(rows, system)
    if options.into:
        notes += _into_layout(options, rows, system, name)
    size = length_size(unit)
    points = [{key: None if at is None else round(at / size, 6) for key, at in vars(row).items()} for row in rows]
    if options.json:
        print(json.dumps({"unit": unit, "points": points, "notes": notes}, indent=1, allow_nan=False))
        return
    if not options.into:
        print("".join(f"{head:>14}" for head in ("Station", *(f"{n}, {unit}" for n in ("Roadway", "Pad", "Ground")))))
        for row, point in zip(rows, points, strict=True):
            levels = ("" if level is None else f"{level:.3f}" for level in list(point.values())[1:])
            print("".join(f"{text:>14}" for text in (station(row.station, system), *levels)).rstrip())
    _say(notes)


def _profile_table(options: argparse.Namespace) -> tuple[list["ProfileRow"], str, list[str]]:
    from copestone.core.exchange.profiles.profile_columns import guess_profile, guess_profile_unit
    from copestone.core.exchange.profiles.profile_import import read_profile

    _refuse_flags(options, "LandXML", start="--from", end="--to")
    table = _table(options)
    given = _columns(table, options, ("station", "roadway"), ("pad", "ground", "curve", "curve_end"))
    guess = guess_profile(table, given, options.curve_kind)
    _settled(guess.doubts)
    unit = options.unit or guess_profile_unit(table, guess.columns)
    rows, notes = read_profile(table, guess.columns, unit, options.part)
    assert unit
    return rows, unit, [*guess.notes, *notes, *table.unused_note(guess.columns.roles.values())]


def _alignment(options: argparse.Namespace) -> tuple[list["ProfileRow"], str, list[str], str]:
    from copestone.core.exchange.profiles import profile_rows
    from copestone.core.exchange.profiles.alignment_choice import LINE_ROLES, guess_lines
    from copestone.core.exchange.profiles.landxml import read_landxml
    from copestone.core.exchange.profiles.profile_types import system_of
    from copestone.core.units import dimensions as dim

    _refuse_flags(options, "a table", station="--station", curve="--curve", part="--part", sheet="--sheet")
    profiles = read_landxml(options.file, options.unit)
    given: dict[str, int | None] = {}
    for role in LINE_ROLES:
        if (text := getattr(options, role)) is None:
            continue
        named = [i for i, line in enumerate(profiles) if text in (str(i + 1), line.name, line.own_name)]
        if len(named) != 1 and (text.lower() != "none" or role == "roadway"):
            cause = f"“{text}” is not the name or the number of one profile; choose one"
            raise Doubt(cause, "", role, [line.description for line in profiles])
        given[role] = named[0] if named else None
    guess = guess_lines(profiles, given)
    _settled(guess.doubts)
    lines = guess.chosen(profiles)
    system, (start, end) = system_of(lines[0].unit), profile_rows.shared_stations(lines)
    start = start if options.start is None else _value(options.start, dim.STATION, system, "--from")
    end = end if options.end is None else _value(options.end, dim.STATION, system, "--to")
    rows = profile_rows.alignment_rows(lines, start, end, system)
    return rows, lines[0].unit, [*guess.notes, *profile_rows.alignment_notes(lines)], lines[0].alignment_name


def _into_layout(options: argparse.Namespace, rows: Sequence["ProfileRow"], system: "System", name: str) -> list[str]:
    from copestone.core.design.layout import arrange
    from copestone.core.exchange.profiles import profile_rows
    from copestone.core.model import edits
    from copestone.core.units import dimensions as dim

    project, size = _design(options), 0.0
    if missing := profile_rows.missing_size(rows):
        flag = "embedment" if missing == "Embedment" else "height"
        if getattr(options, flag) is None:
            raise Doubt(f"has no leveling pad, so give the {missing.lower()}", "", flag)
        size = _value(getattr(options, flag), dim.LENGTH, None, f"--{flag}")
    old = chosen_layout(project, options.layout) if options.layout else None
    layout = old or arrange.new_layout(project, chosen_section(project, options.section).name, name)
    layout = arrange.with_profile(layout, profile_rows.as_profile(rows, size, system), project.units)
    if not old:
        _write(edits.append(project, ("layouts",), layout), project, options.output)
        return [f"The profile is in the new layout “{layout.name}”."]
    _write(edits.put(project, ("layouts", project.layouts.index(old)), layout), project, options.output)
    lost = arrange.left_out(old, layout)
    return [f"These stations leave no room for {lost}, which had to be removed."] if lost else []


def _barrier(options: argparse.Namespace) -> None:
    from copestone.core.exchange.dxf.barrier_choice import UNIT_NAMES, faces_left, guess_barrier, outline_notes
    from copestone.core.exchange.dxf.dxf_import import read_dxf
    from copestone.core.model import edits
    from copestone.core.sketch.shaping import reshape

    drawing = read_dxf(options.file)
    try:
        guess = guess_barrier(drawing, options.unit)
    except InputError as error:
        raise error.at(options.file.name) from None
    _settled(doubt for doubt in guess.doubts if doubt.choice != "pick" or options.pick is None)
    pick = 1 if options.pick is None else options.pick
    if not 1 <= pick <= len(guess.outlines):
        raise Doubt(f"has no outline {pick}; choose one", "", "pick", [each.description for each in guess.outlines])
    outline, unit = guess.outlines[pick - 1], guess.unit or ""
    mirror = faces_left(outline, guess.outlines) if options.mirror is None else options.mirror
    project = _design(options)
    section = chosen_section(project, options.section)
    changed = reshape.imported_outline(section, "barrier", outline.placed(unit, mirror))
    _write(edits.put(project, ("sections", project.sections.index(section)), changed), project, options.output)
    print(f"The barrier of “{section.name}” is now the outline of {outline.description}, in {UNIT_NAMES[unit]}.")
    _say([*guess.notes, *outline_notes(outline, unit, mirror), *(f"Not read: {text}." for text in drawing.skipped)])


def _record(options: argparse.Namespace) -> None:
    from dataclasses import replace

    from copestone.core.exchange.records.crash_record import analyze_record, with_record
    from copestone.core.exchange.records.record_columns import guess_record
    from copestone.core.model import edits
    from copestone.core.units import dimensions as dim
    from copestone.core.units.format import quantity

    weight = _value(options.weight, dim.WEIGHT, None, "--weight")
    angle = _value(options.angle, dim.ANGLE, "US", "--angle")
    table = _table(options)
    guess = guess_record(table, angle, _columns(table, options, ("time", "longitudinal"), ("lateral", "yaw")))
    units: dict[str, Any] = {key: unit for key, unit in vars(options).items() if key.endswith("_unit") and unit}
    _settled(doubt for doubt in guess.doubts if doubt.choice.replace("-", "_") not in units)
    columns = replace(guess.columns, **units)
    found = analyze_record(table, columns, weight, angle)
    found = replace(found, notes=(*guess.notes, *found.notes, *table.unused_note(columns.used)))
    system: System = options.units or "US"
    if options.into:
        project = _design(options)
        section, system = chosen_section(project, options.section), project.units
        if not section.moment_slab:
            raise InputError("a crash record loads a moment slab, and this section has none", section.name)
        path = ("sections", project.sections.index(section), "dynamics")
        dynamics = with_record(section.dynamics, found, table.source, options.criteria)
        _write(edits.put(project, path, dynamics), project, options.output)
    if not options.json:
        peak, when = quantity(found.peak_force, dim.FORCE, system, 3), quantity(found.peak_time, dim.TIME, system, 3)
        print(f"The peak force, as a 50 ms mean, is {peak}, at {when}.")
        _say(found.notes)
        return
    force = dim.FORCE.unit(system)
    peak_force = {"value": round(found.peak_force / force.size, 6), "unit": force.label}
    peak_time = {"value": round(found.peak_time, 6), "unit": "s"}
    print(json.dumps({"peak_force": peak_force, "peak_time": peak_time, "notes": found.notes}, indent=1))


def _table(options: argparse.Namespace) -> "Table":
    from copestone.core.exchange.tables.table import read_table

    if not options.decimal:
        return read_table(options.file, options.sheet)
    return read_table(options.file, options.sheet, "." if options.decimal == "point" else ",")


def _columns(
    table: "Table", options: argparse.Namespace, needed: Sequence[str], optional: Sequence[str]
) -> dict[str, int | None]:
    return {
        role: None if role in optional and text.lower() == "none" else table.find_column(text)
        for role in (*needed, *optional)
        if (text := getattr(options, role)) is not None
    }


def _refuse_flags(options: argparse.Namespace, kind: str, **flags: str) -> None:
    for key, flag in flags.items():
        if getattr(options, key) is not None:
            raise InputError(f"{flag} applies only to {kind}", options.file.name)


def _settled(doubts: Iterable[Doubt]) -> None:
    for doubt in doubts:
        raise doubt


def _value(text: str, dimension: "Dimension", system: "System | None", flag: str) -> float:
    from copestone.core.units.parse import parse_value

    try:
        return parse_value(text, dimension, system)
    except InputError as error:
        raise error.at(flag) from None


def _design(options: argparse.Namespace) -> "Project":
    return opened(argparse.Namespace(file=options.into, units=getattr(options, "units", None)))


def _write(project: "Project", before: "Project", path: Path) -> None:
    from copestone.core.model.edits import within_limits
    from copestone.core.sketch.annotating.own_dimensions import with_dimensions_kept
    from copestone.core.sketch.problems import verify
    from copestone.core.storage import files

    files.write(with_dimensions_kept(verify(within_limits(project, before), before), before), path)


def _say(notes: Iterable[str]) -> None:
    sys.stdout.writelines(f"Note: {note}\n" for note in notes)
