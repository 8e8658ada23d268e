"""A paragraph of the manual, and the words that `resources/meanings.toml` adds to the declarations."""

import re
import tomllib
from collections.abc import Iterable
from importlib.resources import files
from typing import Any, NamedTuple

from copestone.core.memo import constant


class Topic(NamedTuple):
    """`text` is Markdown. `key` is unique on its page."""

    key: tuple[str, ...]
    group: str
    title: str
    text: str


@constant
def meanings() -> dict[str, dict[str, Any]]:
    return tomllib.loads((files("copestone.resources") / "meanings.toml").read_text(encoding="utf-8"))


def literal(text: str) -> str:
    """Words that Markdown must leave as they are."""
    return re.sub(r"([\\`*_<\[#|~&])", r"\\\1", text)


def method_link(*keys: str) -> str:
    """To the page of the first key that has one."""
    pages = meanings()["methods"]
    return next((f"[The method]({pages[key]})" for key in keys if key in pages), "")


def as_markdown(title: str, intro: str, topics: Iterable[Topic]) -> str:
    """Each topic has a heading of the third level, in order."""
    lines, group = [f"# {title}", intro], ""
    for topic in topics:
        if topic.group != group:
            group = topic.group
            lines.append(f"## {literal(group)}")
        lines += [f"### {literal(topic.title)}", topic.text]
    return "\n\n".join(lines) + "\n"
