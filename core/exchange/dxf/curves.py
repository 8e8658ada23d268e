"""One DXF entity as a fine line of points, in the coordinates of the block that holds it."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from copestone.core.errors import InputError
from copestone.core.exchange.dxf.dxf_file import RawEntity

MAX_SPLINE_POINTS = 1_000
MAX_SPLINE_DEGREE = 11
MAX_POLYLINE_VERTICES = 20_000
CURVE_KINDS = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE")
_STEP = 2 * math.pi / 512
_STEPS_PER_SPAN = 48

CurvePoints = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Stroke:
    """`corners` marks the points that were drawn, as against those that stand for a curve."""

    points: CurvePoints
    corners: NDArray[np.bool_]
    layer: str = ""


def stroke_of(record: RawEntity) -> Stroke:
    """The points are (x, y, z). A closed entity ends on its first point."""
    entity = record.entity()
    if record.kind == "LINE":
        require(entity, "start", "end")
        return Stroke(np.array([entity.dxf.start.xyz, entity.dxf.end.xyz]), np.ones(2, dtype=bool))
    if record.kind in ("LWPOLYLINE", "POLYLINE"):
        return _polyline(record, entity)
    points = _spline(entity) if record.kind == "SPLINE" else _conic(record.kind, entity)
    corners = np.full(len(points), record.kind == "SPLINE" and _is_straight(entity))
    corners[[0, -1]] = True
    return Stroke(points, corners)


def require(entity: Any, *names: str) -> None:
    """ezdxf would supply a default for a value that the file lacks."""
    for name in names:
        if not entity.dxf.hasattr(name):
            raise InputError(f"its {name.replace('_', ' ')} is missing")


def _to_world(entity: Any, flat: CurvePoints, elevation: float) -> CurvePoints:
    """Out of the entity's own plane, which a mirrored entity has upside down."""
    ocs = entity.ocs()
    axes = np.array([ocs.ux.xyz, ocs.uy.xyz, ocs.uz.xyz])
    return np.asarray(np.column_stack((flat, np.full(len(flat), elevation))) @ axes)


def _sweep(start: float, sweep: float) -> CurvePoints:
    angles = np.linspace(start, start + sweep, max(math.ceil(abs(sweep) / _STEP - 1e-9), 16) + 1)
    return np.column_stack((np.cos(angles), np.sin(angles)))


def _conic(kind: str, entity: Any) -> CurvePoints:
    dxf = entity.dxf
    start, end = 0.0, 2 * math.pi
    if kind == "ARC":
        require(entity, "start_angle", "end_angle")
        start, end = math.radians(dxf.start_angle), math.radians(dxf.end_angle)
    elif kind == "ELLIPSE":
        start, end = dxf.start_param, dxf.end_param
    sweep = (end - start) % (2 * math.pi)
    if min(sweep, 2 * math.pi - sweep) < 1e-6:
        if abs(end - start) < 1 and kind == "ARC":
            raise InputError("it has no length")
        sweep = 2 * math.pi
    circle = _sweep(start, sweep)
    if sweep == 2 * math.pi:
        circle[-1] = circle[0]
    if kind == "ELLIPSE":
        require(entity, "center", "major_axis", "ratio")
        minor = dxf.extrusion.cross(dxf.major_axis).normalize(dxf.major_axis.magnitude * dxf.ratio)
        return np.asarray(np.array(dxf.center.xyz) + circle @ np.array([dxf.major_axis.xyz, minor.xyz]))
    require(entity, "center", "radius")
    if not dxf.radius > 0:
        raise InputError("its radius is not positive")
    return _to_world(entity, np.array(dxf.center.xyz[:2]) + dxf.radius * circle, dxf.center.z)


def _polyline(record: RawEntity, entity: Any) -> Stroke:
    if max(len(record.parts), record.whole(90), len(record.tags) // 6) > MAX_POLYLINE_VERTICES:
        raise InputError(f"it has more than {MAX_POLYLINE_VERTICES:,} vertices")
    drawn = True
    if record.kind == "LWPOLYLINE":
        vertices = [(float(x), float(y), float(bulge)) for x, y, bulge in entity.get_points("xyb")]
        if record.whole(90, len(vertices)) != len(vertices):
            raise InputError(f"it should have {record.whole(90)} vertices, and has {len(vertices)}")
        elevation = entity.dxf.elevation
    else:
        if not (entity.is_2d_polyline or entity.is_3d_polyline):
            raise InputError("it is a mesh")
        # A smoothed polyline also stores its control frame, which is not on the curve.
        parts = [part.entity() for part in record.parts if not part.whole(70) & 16]
        for part in parts:
            require(part, "location")
        drawn = not entity.dxf.flags & 4
        vertices = [(part.dxf.location.x, part.dxf.location.y, part.dxf.bulge) for part in parts]
        elevation = entity.dxf.elevation.z
    if len(vertices) < 2:
        raise InputError("it has fewer than two vertices")
    closed = entity.dxf.flags & 1
    if record.kind == "POLYLINE" and entity.is_3d_polyline:
        points = np.array([part.dxf.location.xyz for part in parts + parts[:closed]])
        return Stroke(points, np.full(len(points), drawn))
    vertices += vertices[:closed]
    runs, corners = [np.array([vertices[0][:2]])], [True]
    for (x0, y0, bulge), (x1, y1, _) in pairwise(vertices):
        if not abs(bulge) < 1e-8 and (x0, y0) != (x1, y1):
            offset = (1 / bulge - bulge) / 4
            cx, cy = (x0 + x1) / 2 - (y1 - y0) * offset, (y0 + y1) / 2 + (x1 - x0) * offset
            arc = _sweep(math.atan2(y0 - cy, x0 - cx), 4 * math.atan(bulge))[1:-1]
            runs.append(np.array([cx, cy]) + math.hypot(x0 - cx, y0 - cy) * arc)
            corners += [False] * len(arc)
            if len(corners) > 20 * MAX_POLYLINE_VERTICES:
                raise InputError("it has too many arcs")
        runs.append(np.array([[x1, y1]]))
        corners.append(drawn)
    return Stroke(_to_world(entity, np.concatenate(runs), elevation), np.array(corners))


def _is_straight(spline: Any) -> bool:
    return bool(spline.dxf.degree == 1 and spline.control_point_count())


def _spline(entity: Any) -> CurvePoints:
    from scipy.interpolate import BSpline, CubicSpline

    count = entity.control_point_count() or entity.fit_point_count()
    if count > MAX_SPLINE_POINTS or not 1 <= entity.dxf.degree <= MAX_SPLINE_DEGREE:
        raise InputError(f"it has more than {MAX_SPLINE_POINTS:,} points, or a degree beyond 1 to {MAX_SPLINE_DEGREE}")
    if entity.closed and not entity.control_point_count():  # ezdxf would leave it open.
        fit = np.array(entity.fit_points, dtype=np.float64)
        fit = np.vstack((fit[:-1] if np.allclose(fit[0], fit[-1], rtol=0, atol=1e-9) else fit, fit[0]))
        knots = np.concatenate(([0.0], np.cumsum(np.linalg.norm(np.diff(fit, axis=0), axis=1))))
        return np.asarray(CubicSpline(knots, fit, bc_type="periodic")(_between(knots, _STEPS_PER_SPAN)))
    tool = entity.construction_tool()
    knots, degree = np.array(tool.knots()), tool.degree
    weights = np.array(tool.weights() or [1.0] * tool.count)[:, None]
    if not (weights > 0).all():
        raise InputError("its weights are not positive")
    control = np.array([point.xyz for point in tool.control_points])
    # Only these spans are on the curve; a periodic spline has further knots on either side.
    spans = np.unique(knots[degree : len(knots) - degree])
    curve = BSpline(knots, np.hstack((control * weights, weights)), degree)
    values = curve(_between(spans, 1 if degree == 1 else _STEPS_PER_SPAN))
    return np.asarray(values[:, :3] / values[:, 3:])


def _between(knots: CurvePoints, steps: int) -> CurvePoints:
    return np.asarray(np.interp(np.arange((len(knots) - 1) * steps + 1) / steps, np.arange(len(knots)), knots))
