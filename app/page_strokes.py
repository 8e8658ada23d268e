"""A page of one of our PDFs as a painter's strokes, since Qt itself can only make a picture of it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from pypdf import PageObject
from pypdf.generic import ContentStream
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QImage, QPainter, QPainterPath, QPen, QTransform

from copestone.core.report.page.lettering import FONT, FONT_FILE, is_plain

# A method of the painter, and its arguments.
PaintStep = tuple[Callable[..., Any], tuple[Any, ...]]

# Text is set at this size and then scaled, since a font's size is a whole number.
_SIZE = 200
_CAPS = (Qt.PenCapStyle.FlatCap, Qt.PenCapStyle.RoundCap, Qt.PenCapStyle.SquareCap)
_JOINS = (Qt.PenJoinStyle.SvgMiterJoin, Qt.PenJoinStyle.RoundJoin, Qt.PenJoinStyle.BevelJoin)
# The operators that only set a value, by the field that they set.
_SETTINGS = {"w": "width", "J": "cap", "j": "join", "TL": "leading", "Ts": "rise"}


class _Unknown(Exception):
    pass


@dataclass
class _Graphics:
    fill: tuple[float, ...] = (0, 0, 0)
    stroke: tuple[float, ...] = (0, 0, 0)
    fill_alpha: float = 1.0
    stroke_alpha: float = 1.0
    width: float = 1.0
    cap: float = 0
    join: float = 0
    dash: list[float] = field(default_factory=list)
    font: Any = None
    size: float = 1.0
    leading: float = 0.0
    rise: float = 0.0

    def pen(self) -> QPen:
        pen = QPen(_color(self.stroke, self.stroke_alpha), self.width)
        pen.setCapStyle(_CAPS[int(self.cap)])
        pen.setJoinStyle(_JOINS[int(self.join)])
        if self.dash:
            pen.setDashPattern([part / (self.width or 1) for part in self.dash * (1 + len(self.dash) % 2)])
        return pen


def _color(parts: tuple[float, ...], alpha: float) -> QColor:
    red, green, blue = parts * 3 if len(parts) == 1 else parts
    return QColor.fromRgbF(red, green, blue, alpha)


def sheet_font() -> QFont:
    """As a PDF sets it: without kerning, ligatures or hints."""
    if not QFontDatabase.hasFamily(FONT):
        QFontDatabase.addApplicationFont(str(FONT_FILE))
    font = QFont(FONT)
    font.setPixelSize(_SIZE)
    font.setKerning(False)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    return font


def strokes_of(page: PageObject) -> list[PaintStep] | None:
    """In the page's points, with y up. None if the page has something else, such as East Asian text."""
    reader = _PageReader(page)
    try:
        reader.read(page.get_contents(), page["/Resources"])
    except _Unknown:
        return None
    return reader.strokes


class _PageReader:
    def __init__(self, page: PageObject) -> None:
        self.page = page
        self.strokes: list[PaintStep] = []
        self.now, self.saved = _Graphics(), list[_Graphics]()
        self.path, self.line, self.advance = QPainterPath(), QTransform(), 0.0
        self.letters: dict[str, dict[int, str]] = {}

    def _add(self, method: Callable[..., Any], *arguments: Any) -> None:
        self.strokes.append((method, arguments))

    def read(self, content: ContentStream | None, resources: Any) -> None:
        for operands, code in content.operations if content is not None else ():
            self._do(code.decode(), operands, resources)

    def _do(self, code: str, operands: Any, resources: Any) -> None:
        now = self.now
        if code in _SETTINGS:
            setattr(now, _SETTINGS[code], float(operands[0]))
        elif code in ("BT", "ET", "Tm", "Td", "T*", "Tf", "Tj"):
            self._text(code, operands, resources)
        elif code in ("m", "l", "c", "re", "h"):
            self._extend(code, list(map(float, operands)))
        elif code in ("S", "s", "f", "f*", "B", "B*", "b", "b*", "n", "W", "W*"):
            self._paint(code)
        elif code == "q":
            self.saved.append(replace(now))
            self._add(QPainter.save)
        elif code == "Q":
            self.now = self.saved.pop()
            self._add(QPainter.restore)
        elif code == "cm":
            self._add(QPainter.setTransform, QTransform(*map(float, operands)), True)
        elif code in ("rg", "g", "RG", "G"):
            setattr(now, "fill" if code.islower() else "stroke", tuple(map(float, operands)))
        elif code == "d":
            now.dash = list(map(float, operands[0]))
        elif code == "gs":
            state = resources["/ExtGState"][operands[0]]
            now.fill_alpha = float(state.get("/ca", now.fill_alpha))
            now.stroke_alpha = float(state.get("/CA", now.stroke_alpha))
        elif code == "Do":
            self._object(resources["/XObject"][operands[0]])
        else:
            raise _Unknown

    def _extend(self, code: str, values: list[float]) -> None:
        path = self.path
        method: Any = {"m": path.moveTo, "l": path.lineTo, "c": path.cubicTo, "re": path.addRect}.get(code)
        (method or path.closeSubpath)(*values)

    def _paint(self, code: str) -> None:
        path, now = self.path, self.now
        path.setFillRule(Qt.FillRule.OddEvenFill if code.endswith("*") else Qt.FillRule.WindingFill)
        if code[0] == "W":
            self._add(QPainter.setClipPath, QPainterPath(path), Qt.ClipOperation.IntersectClip)
            return
        if code[0] in "sb":
            path.closeSubpath()
        if code[0] in "fBb":
            self._add(QPainter.fillPath, path, _color(now.fill, now.fill_alpha))
        if code[0] in "SsBb":
            self._add(QPainter.strokePath, path, now.pen())
        self.path = QPainterPath()

    def _text(self, code: str, operands: Any, resources: Any) -> None:
        if code == "Tf":
            self.now.font, self.now.size = resources["/Font"][operands[0]], float(operands[1])
        elif code == "Tj":
            self._write(operands[0].original_bytes)
        elif code in ("BT", "Tm"):
            self.line, self.advance = QTransform(*map(float, operands)), 0.0
        elif code != "ET":
            across, up = map(float, operands) if code == "Td" else (0.0, -self.now.leading)
            self.line, self.advance = QTransform(self.line).translate(across, up), 0.0

    def _write(self, codes: bytes) -> None:
        now, name = self.now, str(self.now.font["/BaseFont"])
        if not name.endswith(FONT.replace(" ", "")):
            raise _Unknown
        if name not in self.letters:
            pairs = re.findall(rb"^<(\w\w)> <(\w+)>$", now.font["/ToUnicode"].get_data(), re.MULTILINE)
            self.letters[name] = {int(code, 16): chr(int(letter, 16)) for code, letter in pairs}
        words = "".join(self.letters[name].get(code, "\0") for code in codes)
        # Qt would turn right-to-left text around again.
        if not is_plain(words):
            raise _Unknown
        place = QTransform(self.line).translate(self.advance, now.rise).scale(now.size / _SIZE, -now.size / _SIZE)
        self._add(_draw_text, place, _color(now.fill, now.fill_alpha), words)
        widths = now.font["/Widths"]
        self.advance += sum(widths[code] for code in codes) * now.size / 1000

    def _object(self, found: Any) -> None:
        self._do("q", (), None)
        if found["/Subtype"] == "/Form":
            self._do("cm", found.get("/Matrix", (1, 0, 0, 1, 0, 0)), None)
            self.read(ContentStream(found, self.page.pdf), found["/Resources"])
        else:
            picture = found.decode_as_image().convert("RGBA")
            image = QImage(
                bytes(picture.tobytes()), picture.width, picture.height, QImage.Format.Format_RGBA8888
            ).copy()
            self._do("cm", (1, 0, 0, -1, 0, 1), None)
            self._add(QPainter.drawImage, QRectF(0, 0, 1, 1), image)
        self._do("Q", (), None)


def _draw_text(painter: QPainter, place: QTransform, color: QColor, words: str) -> None:
    before = painter.transform()
    painter.setTransform(place, True)
    painter.setPen(color)
    painter.drawText(QPointF(), words)
    painter.setTransform(before)
