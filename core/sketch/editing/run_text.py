"""A run's counts and products as one line of text: `1: 5; 2: 3 “Strip 50 × 4”`."""

import re
from collections.abc import Iterable

from copestone.core.errors import InputError
from copestone.core.model.layout import RunLayer
from copestone.core.model.reading import build

_ENTRY = re.compile(r"\s*(?:([0-9]{1,9})\s*:)?\s*([0-9]{1,9})?\s*(?:[“\"](.+?)[”\"])?\s*(?:[;,]|$)")


def layers_text(layers: Iterable[RunLayer]) -> str:
    words = ((f"{entry.layer}:", entry.count, entry.product and f"“{entry.product}”") for entry in layers)
    return "; ".join(" ".join(map(str, filter(None, entry))) for entry in words)


def typed_layers(text: str) -> tuple[RunLayer, ...]:
    """An entry that names no layer is for the one after the last, so `5, 3` is five strips and then three."""
    layers: list[RunLayer] = []
    while text.strip():
        if not (found := _ENTRY.match(text)) or not any(found.groups()):
            raise InputError(
                "give the counts from the top down, as in 5, 4, 3, or by layer, as in 1: 5; 4: 3 “Product”"
            )
        layer, count, product = found.groups()
        number = int(layer) if layer else layers[-1].layer + 1 if layers else 1
        layers.append(build(RunLayer, {"layer": number, "count": count and int(count), "product": product}, False))
        text = text[found.end() :]
    return tuple(sorted(layers, key=lambda entry: entry.layer))
