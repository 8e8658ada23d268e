"""How each kind of thing is drawn, on light paper and on a dark screen."""

from typing import NamedTuple

from copestone.core.memo import constant

# Each color, in light and in dark.
COLORS = {
    "paper": ("#ffffff", "#1d2025"),
    "ink": ("#1f2933", "#e4e7eb"),
    "muted": ("#5f6b78", "#9aa5b1"),
    "faint": ("#e3e7eb", "#333942"),
    "accent": ("#1565c0", "#6cb2ff"),
    "pass": ("#1b7f4b", "#52c78a"),
    "fail": ("#c62828", "#ff7b72"),
    "incomplete": ("#a86400", "#f0b453"),
    "violet": ("#7b3fa0", "#c9a0f0"),
    "teal": ("#00796b", "#4fd1c0"),
    "orange": ("#d9590b", "#ff9f5a"),
    "concrete": ("#d5d9de", "#59616c"),
    "concrete_2": ("#c3c9d0", "#4b535d"),
    "face": ("#eef0f2", "#30353d"),
    "seam": ("#a3acb6", "#69727e"),
    "fill": ("#f6ecd2", "#453e2c"),
    "retained": ("#eee6da", "#38332c"),
    "foundation": ("#e2d8c8", "#302b26"),
    "top_fill": ("#e6d3a8", "#574a2e"),
    "sand": ("#ecdfc0", "#3c3628"),
    "clay": ("#d3d8cc", "#2b332f"),
    "grain": ("#c4b48f", "#6e6345"),
    "asphalt": ("#7c828a", "#15171a"),
    "bar": ("#8c3b16", "#ffab7d"),
    "slab_bar": ("#1d4477", "#a9c7f5"),
    "tie": ("#556b00", "#c8dc6e"),
    "undeveloped": ("#ffd27a", "#8a6516"),
    "water": ("#1e88c9", "#5cb8f0"),
}


class Style(NamedTuple):
    """Colors are names in `COLORS`. `hatch` is `dots` or `lines`, in the color `grain`."""

    stroke: str = ""
    fill: str = ""
    width: float = 1.0
    dash: tuple[float, ...] = ()
    hatch: str = ""
    opacity: float = 1.0

    @property
    def lettering(self) -> str:
        return self.stroke or self.fill or "ink"


_DASH, _DOT = (6.0, 4.0), (2.0, 3.0)
STYLES = {
    "concrete": Style("ink", "concrete", 1.4),
    "support": Style("ink", "concrete_2", 1.4),
    "facing": Style("ink", "concrete"),
    "face": Style("muted", "concrete", opacity=0.45),
    "fill": Style("", "fill", hatch="dots"),
    "overburden": Style("grain", "fill", dash=_DOT, hatch="dots"),
    "retained": Style("", "retained"),
    "foundation": Style("", "foundation", hatch="lines"),
    "top_fill": Style("", "top_fill"),
    "drained_stratum": Style("", "sand", hatch="dots"),
    "undrained_stratum": Style("", "clay", hatch="lines"),
    "stratum_top": Style("muted", width=0.9),
    "pavement": Style("", "asphalt"),
    "ground": Style("muted", width=1.3),
    "earth": Style("grain", "foundation", opacity=0.75),
    "thin": Style("muted", width=0.7),
    "guide": Style("muted", dash=_DOT),
    "grid": Style("faint"),
    "joint": Style("concrete_2"),
    "layer": Style("teal", width=2.0),
    "layer_thin": Style("teal", width=0.8),
    "panels": Style("muted", "face"),
    "panel_joint": Style("seam"),
    "panel_outline": Style("muted", width=0.8),
    "match_line": Style("ink", width=2.4, dash=(18.0, 4.0, 4.0, 4.0)),
    "border": Style("ink", width=2.4),
    "crowded_joint": Style("orange"),
    "panel_mark": Style("muted"),
    "top_of_wall": Style("ink"),
    "coping": Style("muted", "concrete_2"),
    "pad": Style("ink", "muted", 0.6),
    "soil": Style("", "foundation", opacity=0.6),
    "other_stratum": Style("", "grain", opacity=0.55),
    "grade": Style("bar", width=1.2),
    "tie_point": Style("teal", width=3.0),
    "skewed": Style("orange", width=2.0),
    "lost": Style("fail", width=1.5),
    "skewed_strip": Style("orange", width=1.2),
    "lost_strip": Style("fail", dash=_DOT),
    "obstruction": Style("water", "water", 1.2, opacity=0.2),
    "length": Style("teal"),
    "locked": Style("violet", width=3.0),
    "failing": Style("", "fail", opacity=0.25),
    "unproven": Style("", "incomplete", opacity=0.25),
    "unproven_sign": Style("incomplete", "incomplete"),
    "ratio": Style("accent", width=1.4),
    "selected": Style("accent", "accent", 2.0, opacity=0.15),
    "reinforced": Style("teal", "teal", opacity=0.12),
    **{
        f"{hue}{kind}": style
        for hue in ("bar", "slab_bar", "tie")
        for kind, style in {
            "": Style(hue, hue),
            "_path": Style(hue, width=1.6),
            "_assumed": Style(hue, width=1.2, dash=(4.0, 2.5)),
            "_end": Style(hue, width=1.1),
        }.items()
    },
    "undeveloped": Style("undeveloped", width=5.5),
    "dowel": Style("ink", "paper", 1.1),
    "dowel_cross": Style("ink", width=0.8),
    "leader": Style("muted", width=0.6),
    "center": Style("muted", width=0.9, dash=(10.0, 3.0, 2.0, 3.0)),
    "grout": Style("ink", "faint", 0.9),
    "fault": Style("fail", width=2.2),
    "faulty": Style("fail", "fail", dash=_DASH, opacity=0.22),
    "doubtful": Style("incomplete", "incomplete", dash=_DASH, opacity=0.25),
    "zone": Style("orange", "orange", dash=_DASH, opacity=0.10),
    "end_region": Style("", "violet", opacity=0.35),
    "water": Style("water", width=1.3, dash=_DASH),
    "scour": Style("orange", width=1.3, dash=_DOT),
    "slip": Style("violet", width=1.6, dash=_DASH),
    "cut": Style("violet", width=2.0, dash=(4.0, 2.0)),
    "other_cut": Style("violet", width=1.0, dash=(4.0, 2.0)),
    "load": Style("fail", "fail", 1.8),
    "force": Style("accent", "accent", 1.8),
    "pressure": Style("accent", "accent", opacity=0.2),
    "live_load": Style("orange", "orange", 1.8),
    "live_pressure": Style("orange", "orange", opacity=0.2),
    "dimension": Style("muted", "muted", 0.8),
    "editable": Style("accent"),
    "highlight": Style("accent", "accent", 3.0, opacity=0.18),
    "unseen": Style(),
    "veil": Style("", "paper", opacity=0.88),
    "ghost": Style("accent", width=1.6, dash=_DASH),
    "ink": Style("ink", "ink"),
    "hollow": Style("ink", "paper"),
    "muted": Style("muted", "muted"),
    "limit": Style("fail", width=1.4, dash=_DASH),
    "pass": Style("pass", "pass", opacity=0.3),
    "fail": Style("fail", "fail", opacity=0.45),
    **{
        f"series_{name}": Style(name, name, 1.8)
        for name in ("accent", "orange", "teal", "violet", "pass", "muted", "fail")
    },
    **{
        f"dashed_{name}": Style(name, name, 1.6, _DASH)
        for name in ("accent", "orange", "teal", "violet", "pass", "muted")
    },
}
SERIES = tuple(
    f"{kind}_{name}"
    for kind in ("series", "dashed")
    for name in ("accent", "orange", "teal", "violet", "pass", "muted")
)


@constant
def color(name: str, dark: bool = False) -> str:
    on_light, on_dark = COLORS[name]
    return on_dark if dark else on_light
