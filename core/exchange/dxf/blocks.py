"""Everything visible in a drawing's model space as flat strokes, with its blocks put in place."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from copestone.core.errors import InputError
from copestone.core.exchange.dxf.curves import CURVE_KINDS, CurvePoints, Stroke, require, stroke_of
from copestone.core.exchange.dxf.dxf_file import DxfFile, RawEntity

MAX_BLOCK_DEPTH = 32
MAX_DXF_ENTITIES = 100_000
MAX_DXF_POINTS = 3_000_000
MAX_COORDINATE = 1e12

_ANNOTATION = {"TEXT", "MTEXT", "RTEXT", "ATTDEF", "ATTRIB", "SEQEND", "LEADER", "MLEADER", "MULTILEADER", "TOLERANCE"}
_ANNOTATION |= {"DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "ACAD_TABLE", "HATCH", "SOLID", "WIPEOUT"}
_ANNOTATION |= {"POINT", "XLINE", "RAY", "VIEWPORT", "IMAGE"}
_Result = TypeVar("_Result")


def model_strokes(file: DxfFile) -> tuple[list[Stroke], list[str]]:
    """The strokes, and what was left out and why."""
    walk = _Walk(file)
    model = [record for record in file.entities if record.whole(67) != 1]
    walk.count(model, ())
    walk.place(model, np.identity(4), "0")
    if not walk.strokes and any(record.kind in CURVE_KINDS and record.whole(67) == 1 for record in file.entities):
        walk.skipped["Paper space is not read; draw the outline in model space"] = None
    return walk.strokes, list(walk.skipped)


class _Walk:
    def __init__(self, file: DxfFile) -> None:
        self.file = file
        self.strokes: list[Stroke] = []
        self.skipped: dict[str, None] = {}
        self._sizes: dict[str, tuple[int, int]] = {}
        self._shapes: dict[RawEntity, Stroke | None] = {}
        self._frames: dict[RawEntity, list[CurvePoints] | None] = {}
        self._points = 0

    def count(self, records: list[RawEntity], within: tuple[str, ...]) -> tuple[int, int]:
        """The entities and the depth that the blocks unfold to, found without unfolding them."""
        total, depth = len(records), 0
        for record in records:
            name = record.text(2).lower() if record.kind == "INSERT" else None
            if name is not None and name in self.file.blocks:
                if name in within:
                    raise InputError(f"block “{record.text(2)}” contains itself")
                if name not in self._sizes and len(within) < MAX_BLOCK_DEPTH:
                    self._sizes[name] = self.count(self.file.blocks[name][1], (*within, name))
                size, below = self._sizes.get(name, (0, MAX_BLOCK_DEPTH))
                depth = max(depth, below + 1)
                if depth > MAX_BLOCK_DEPTH:
                    raise InputError(f"its blocks are nested more than {MAX_BLOCK_DEPTH} deep")
                total += max(size, 1) * max(record.whole(70), 1) * max(record.whole(71), 1)
        if total > MAX_DXF_ENTITIES:
            raise InputError(
                f"has more than {MAX_DXF_ENTITIES:,} entities, counting its blocks; export only the outline"
            )
        return total, depth

    def place(self, records: list[RawEntity], matrix: CurvePoints, outer_layer: str) -> None:
        for record in records:
            if record.kind in _ANNOTATION or record.whole(60) == 1:
                continue
            layer = record.text(8, "0")
            layer = outer_layer if layer == "0" else layer
            # Switching off a block's layer, unlike freezing it, leaves its parts on other layers showing.
            if layer.lower() in self.file.frozen or (
                layer.lower() in self.file.switched_off and record.kind != "INSERT"
            ):
                self.skipped[f"Layer “{layer}” is frozen or turned off"] = None
            elif record.kind == "INSERT":
                if record not in self._frames:
                    self._frames[record] = self._attempt(self._insertions, record, layer)
                for frame in self._frames[record] or ():
                    with np.errstate(all="ignore"):
                        inner = frame @ matrix
                    self.place(self.file.blocks[record.text(2).lower()][1], inner, layer)
            elif record.kind in CURVE_KINDS:
                if record not in self._shapes:
                    self._shapes[record] = self._attempt(stroke_of, record, layer)
                if shape := self._shapes[record]:
                    self._add(record, shape, matrix, layer)
            else:
                self._skip(record, layer, "this kind of entity is not read; explode it into lines and arcs")

    def _add(self, record: RawEntity, shape: Stroke, matrix: CurvePoints, layer: str) -> None:
        self._points += len(shape.points)
        if self._points > MAX_DXF_POINTS:
            raise InputError(f"its curves need more than {MAX_DXF_POINTS:,} points; export only the outline")
        with np.errstate(all="ignore"):
            points = shape.points @ matrix[:3, :3] + matrix[3, :3]
        if not (np.abs(points) <= MAX_COORDINATE).all():
            self._skip(record, layer, "its coordinates are too large, or are not numbers")
            return
        width, height, rise = np.ptp(points, axis=0)
        if rise > 0.01 * max(width, height) + 1e-9:  # Seen from above, it would be foreshortened.
            self._skip(record, layer, "it does not lie flat in the XY plane")
        elif width or height:
            self.strokes.append(Stroke(points[:, :2], shape.corners, layer))

    def _insertions(self, record: RawEntity) -> list[CurvePoints]:
        name = record.text(2)
        if name.lower() not in self.file.blocks:
            raise InputError(f"its block “{name}” is not in the file")
        block = self.file.blocks[name.lower()][0]
        if block.whole(70) & 4:
            raise InputError(f"its block “{name}” is a reference to another file; bind it first")
        insert = record.entity()
        require(insert, "insert")
        if any(float(record.text(code, "1")) == 0 for code in (41, 42)):
            raise InputError("its scale is zero")
        to_base = np.identity(4)
        to_base[3, :3] = (-block.entity().dxf.base_point).xyz
        copies = insert.multi_insert() if insert.mcount > 1 else [insert]
        return [to_base @ np.array(list(copy.matrix44().rows())) for copy in copies]

    def _attempt(self, read: Callable[[RawEntity], _Result], record: RawEntity, layer: str) -> _Result | None:
        try:
            with np.errstate(all="ignore"):
                return read(record)
        except InputError as error:
            self._skip(record, layer, error.cause)
        except Exception:  # ezdxf and SciPy raise nearly anything on damaged values.
            self._skip(record, layer, "its values are damaged or incomplete")
        return None

    def _skip(self, record: RawEntity, layer: str, cause: str) -> None:
        handle = f" {record.text(5)}" if record.text(5) else ""
        self.skipped[f"{record.kind[:40]}{handle} on layer “{layer}”: {cause}"] = None
