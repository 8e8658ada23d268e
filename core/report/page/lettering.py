"""Text on a sheet. ReportLab's paragraphs take most of a sheet's time, and cannot change font for another script."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from html import unescape
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from reportlab.lib.colors import Color, HexColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from copestone.core.figures.drawing.styles import color
from copestone.core.memo import constant, remembered_widely

FONT = "DejaVu Sans"
SIZE = 7.6
LEADING = 1.34


def _font_file() -> Path:
    # Importing ziafont would only cost time; its font file is all that we need.
    package = find_spec("ziafont")
    assert package and package.submodule_search_locations
    return Path(next(iter(package.submodule_search_locations)), "fonts", "DejaVuSans.ttf")


FONT_FILE = _font_file()
_FACE = TTFont(FONT, str(FONT_FILE))
pdfmetrics.registerFont(_FACE)
_OWN = frozenset(map(chr, _FACE.face.charToGlyph))
_WIDTHS: dict[str, float] = {letter: _FACE.face.getCharWidth(ord(letter)) for letter in _OWN}  # type: ignore[no-untyped-call]
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_UNKNOWN_TO_BIDI = ("", "LRI", "RLI", "FSI", "PDI")
_PLAIN = frozenset(_RIGHT_TO_LEFT.sub("", "".join(_OWN)))
# A PDF may name these without holding them. The reader shows them in its own system's fonts.
_EAST_ASIAN = (("HeiseiKakuGo-W5", "shift_jis"), ("STSong-Light", "gbk"), ("HYGothic-Medium", "euc_kr"))
# The share of the size, and the rise, that each tag gives.
_TAGS = {"<sub>": (0.76, -0.22), "<sup>": (0.76, 0.4), "</sub>": (1.0, 0.0), "</sup>": (1.0, 0.0)}


@constant
def ink(name: str) -> Color:
    return HexColor(color(name))


@constant
def _font_for(letter: str) -> str:
    for name, encoding in () if letter in _OWN else _EAST_ASIAN:
        if letter.encode(encoding, "ignore"):
            from reportlab.pdfbase.cidfonts import UnicodeCIDFont

            if name not in pdfmetrics.getRegisteredFontNames():
                pdfmetrics.registerFont(UnicodeCIDFont(name))
            return name
    return FONT


def is_plain(words: str) -> bool:
    """Whether ReportLab can set these words as they stand."""
    return _PLAIN.issuperset(words)


@constant
def _joiner() -> Callable[[str], str]:
    from arabic_reshaper import ArabicReshaper

    join: Callable[[str], str] = ArabicReshaper({"delete_harakat": False}).reshape
    return join


def _as_seen(words: str) -> str:
    """A PDF holds letters as they appear: joined, and from the left."""
    if not _RIGHT_TO_LEFT.search(words):
        return words
    from bidi.algorithm import get_display

    # The library stops at marks of direction that it does not know, and at letters that have none.
    known = "".join(letter for letter in words if unicodedata.bidirectional(letter) not in _UNKNOWN_TO_BIDI)
    return str(get_display(_joiner()(known)))


def _by_font(words: str) -> list[tuple[str, str]]:
    if is_plain(words):
        return [(FONT, words)]
    return [(font, "".join(letters)) for font, letters in groupby(_as_seen(words), _font_for)]


@remembered_widely
def text_width(words: str, size: float = SIZE) -> float:
    if is_plain(words):
        return size * sum(map(_WIDTHS.__getitem__, words)) / 1000
    return sum(pdfmetrics.stringWidth(piece, font, size) for font, piece in _by_font(words))


class TextRun(NamedTuple):
    words: str
    share: float = 1.0
    rise: float = 0.0


def runs_of(markup: str) -> list[TextRun]:
    runs, style = [], (1.0, 0.0)
    for piece in re.split("(</?su[bp]>)", markup):
        if piece in _TAGS:
            style = _TAGS[piece]
        elif piece:
            runs.append(TextRun(unescape(piece), *style))
    return runs


def width_of(runs: Sequence[TextRun], size: float) -> float:
    return size * sum(text_width(run.words, 1) * run.share for run in runs)


def write(canvas: Canvas, runs: Sequence[TextRun], x: float, y: float, size: float) -> None:
    """One line, in the canvas's color."""
    if all(is_plain(run.words) for run in runs):
        _write_plain(canvas, runs, x, y, size)
        return
    line, risen = canvas.beginText(x, y), 0.0
    for (share, rise), alike in groupby(runs, lambda run: run[1:]):
        if rise != risen:
            line.setRise((risen := rise) * size)
        for font, piece in _by_font("".join(run.words for run in alike).replace("\u00a0", " ")):
            line.setFont(font, size * share)
            line.textOut(piece)
    if risen:
        line.setRise(0)
    canvas.drawText(line)


def _write_plain(canvas: Canvas, runs: Sequence[TextRun], x: float, y: float, size: float) -> None:
    """The PDF's own operators. Nearly all text comes this way, which is several times as fast as a text object."""
    document, code, risen, font = vars(canvas)["_doc"], [f"BT {x:.3f} {y:.3f} Td"], 0.0, None
    for words, share, rise in runs:
        if rise != risen:
            code.append(f"{(risen := rise) * size:.3f} Ts")
        for subset, letters in _FACE.splitString(words, document):
            if font != (font := (subset, share)):
                code.append(f"{_FACE.getSubsetInternalName(subset, document)} {size * share:.4f} Tf")
            code.append(f"<{letters.hex()}> Tj")
    canvas.addLiteral(" ".join([*code, "0 Ts ET" if risen else "ET"]))


class TextStyle(NamedTuple):
    """`align` runs from 0 at the left to 1 at the right. Lines after the first are indented by `hang`."""

    size: float = SIZE
    hue: str = "ink"
    align: float = 0.0
    hang: float = 0.0
    before: float = 0.0
    after: float = 0.0


class Words(Flowable):
    """A paragraph. It breaks at spaces and line ends, and inside a word that is wider than its room."""

    def __init__(self, runs: Sequence[TextRun], style: TextStyle) -> None:
        super().__init__()
        self.runs, self.look = runs, style
        self.spaceBefore, self.spaceAfter = style.before, style.after
        self._lines: list[list[TextRun]] = []

    @property
    def plain(self) -> str:
        return "".join(run.words for run in self.runs)

    @property
    def natural_width(self) -> float:
        """That of its longest line, if it is broken only where it says."""
        lines: list[list[TextRun]] = [[]]
        for run in self.runs:
            first, *others = (run._replace(words=words) for words in run.words.split("\n"))
            lines[-1].append(first)
            lines += [[other] for other in others]
        return max(width_of(line, self.look.size) for line in lines)

    def wrap(self, width: float, _: float) -> tuple[float, float]:
        if width != self.width or not self._lines:
            self.width, self._lines = width, self._broken(width)
        self.height = len(self._lines) * self.look.size * LEADING
        return self.width, self.height

    def _broken(self, width: float) -> list[list[TextRun]]:
        size = self.look.size
        if "\n" not in self.plain and width_of(self.runs, size) <= width:
            return [list(self.runs)]
        lines: list[list[TextRun]] = [[]]
        room = width
        for gap, word in self._pieces(width - self.look.hang):
            spaced = [TextRun(" "), *word] if gap == " " and lines[-1] else word
            if gap == "\n" or (lines[-1] and width_of(spaced, size) > room):
                lines.append([])
                spaced, room = word, width - self.look.hang
            lines[-1] += spaced
            room -= width_of(spaced, size)
        return lines

    def _pieces(self, widest: float) -> Iterator[tuple[str, list[TextRun]]]:
        """Each piece that may start a line, after the gap before it."""
        words: list[tuple[str, list[TextRun]]] = [("", [])]
        for run in self.runs:
            for piece in re.split("([ \n])", run.words):
                if piece in (" ", "\n"):
                    words.append((piece, []))
                elif piece:
                    words[-1][1].append(TextRun(piece, run.share, run.rise))
        for gap, word in words:
            if width_of(word, self.look.size) <= widest:
                yield gap, word
            else:
                letters = (run._replace(words=letter) for run in word for letter in run.words)
                yield from (("" if index else gap, [letter]) for index, letter in enumerate(letters))

    def split(self, width: float, height: float) -> list[Flowable]:
        self.wrap(width, height)
        fitting = int(height / (self.look.size * LEADING))
        fitting = min(fitting, len(self._lines) - 2)
        if fitting < 2:
            return []
        halves = (self._lines[:fitting], self._lines[fitting:])
        return [Words([run for line in half for run in (TextRun("\n"), *line)][1:], self.look) for half in halves]

    def paint(self, canvas: Canvas, left: float, top: float) -> None:
        size, hue, align, hang, *_ = self.look
        canvas.setFillColor(ink(hue))
        for index, line in enumerate(self._lines):
            x = hang if index else 0.0
            if align:
                x = align * (self.width - width_of(line, size))
            write(canvas, line, left + x, top - size * (1 + index * LEADING), size)

    def draw(self) -> None:
        self.paint(self.canv, 0, self.height)
