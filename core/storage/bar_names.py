"""Deciding from the rest of a file whether a bare #10 or D20 is US or metric. If unclear, it stays in doubt."""

import re

from copestone.core.model.bar_sizes import (
    DOUBTFUL,
    METRIC_BARS,
    SOFT_METRIC_BARS,
    US_BARS,
    WIRES,
    BarName,
    meant_in,
)
from copestone.core.model.part import fields
from copestone.core.model.project import Project
from copestone.core.storage.raw import Raw, given, value_of


def settle_bar_names(project: Raw) -> None:
    """Rewrites each name that has two meanings as one that has a single meaning, or as the name in doubt."""
    bare, doubted, sure = [], [], set()
    for table, field in given(project, Project):
        if isinstance(field.spec, BarName) and (size := value_of(table, field)):
            if size in DOUBTFUL:
                doubted.append((table, field, size))
            elif f"{size}?" in DOUBTFUL and not re.search("(?i)us|wire", table[field.name]):
                bare.append((table, field, f"{size}?"))
            else:
                sure.add(size)
    series, in_si = (value_of(project, fields(Project)[key]) for key in ("bar_series", "units"))
    for table, field, doubtful in bare + doubted if series else bare:
        size = meant_in(doubtful, series) if series else _from_evidence(doubtful, sure, in_si == "SI")
        table[field.name] = field.spec.write(size, "US")


def _from_evidence(doubtful: str, sure: set[str], in_si: bool) -> str:
    customary, metric = DOUBTFUL[doubtful]
    us_bars = not sure.isdisjoint(US_BARS)
    if customary in US_BARS:
        metric_names = not sure.isdisjoint(SOFT_METRIC_BARS)
        clearly_metric = metric_names and not us_bars
    else:
        metric_names = not sure.isdisjoint(METRIC_BARS)
        clearly_metric = metric_names and in_si and not us_bars and sure.isdisjoint(WIRES)
    if clearly_metric:
        return metric
    # US numbers settle nothing in an SI file: format 1 saved a soft metric #13 as #4, and left #10 as it was.
    return doubtful if in_si or metric_names else customary
