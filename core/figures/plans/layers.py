"""The named layer of each mark of a section, and its dimensions as a CAD program is to measure them."""

import re

from copestone.core.figures.drawing.marks import Arrow, Dim, Fill, Label, Mark
from copestone.core.model.section import SUPPORTS
from copestone.core.sketch.supports.registry import KINDS

# A mark's tag chooses its layer or, failing that, its style.
_LAYERS = {
    **{name: name.upper() for name in ("barrier", "pier", "rail", "anchors")},
    **{tag: tag.upper() for kind in KINDS.values() for tag in kind.piece_tags or (kind.component.key,)},
    **dict.fromkeys(("panel", "facing", "thin"), "FACING"),
    **dict.fromkeys(("water", "scour"), "WATER"),
    **dict.fromkeys(("weight", "pivot", "load", "force", "live_load", "pressure", "live_pressure"), "LOADS"),
    "faults": "PROBLEMS",
    **{f"{part} bars": "BARS" for part in ("barrier", *SUPPORTS)},
    **dict.fromkeys(("bar_end", "slab_bar_end", "tie_end", "dowel_cross"), "BAR-SYMBOLS"),
    "joint dowels": "JOINT-DOWELS",
    "shear key": "SHEAR-KEY",
    "layer": "SOIL-REINFORCEMENT",
    **dict.fromkeys(("ground", "stratum_top"), "GROUND"),
}
BAR_LAYERS = ("BARS", "BARS-ASSUMED", "BAR-SYMBOLS", "JOINT-DOWELS", "PROBLEMS")
_LENGTH = re.compile(r"(?<![^ ])−?\d[\d.'\-/ ½¼¾]*(\"|mm|m|in|ft)$|[½¼¾]\"$")


def section_layer(mark: Mark) -> str | None:
    """None for what only a check shows. An area that has no layer of its own is a soil, and a line a guide."""
    if isinstance(mark, Dim):
        return "DIMENSIONS"
    if isinstance(mark, Label) and mark.key:
        return "TEXT"
    if isinstance(mark, Label):
        return {"force": "LOADS", "ink": "LOADS", "fault": "PROBLEMS", "cut": None}.get(mark.style, "TEXT")
    if mark.style in ("unseen", "cut", "other_cut", "leader"):
        return None
    if mark.style.endswith("_assumed"):
        return "BARS-ASSUMED"
    if isinstance(mark, Arrow) or mark.style in ("pavement", "zone"):
        return {"pavement": "PAVEMENT", "zone": "GUIDES"}.get(mark.style, "LOADS")
    return _LAYERS.get(mark.tag) or _LAYERS.get(mark.style) or ("SOILS" if isinstance(mark, Fill) else "GUIDES")


def measuring(mark: Dim) -> Dim:
    """With “<>” in place of the length that ends its text."""
    if "<>" in mark.text:
        return mark
    text, found = _LENGTH.subn("<>", mark.text, 1)
    return mark._replace(text=text if found else "<>")
