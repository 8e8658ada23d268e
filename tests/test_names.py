"""A name in the code means one thing, and the project spells as its users do."""

import ast
import re
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
SOURCES = [path for folder in ("core", "app") for path in sorted((ROOT / folder).rglob("*.py"))]
BRITISH = re.compile(r"(?i)centre|colour|levelling|metre|neighbour|licence|dowelled|(mobil|galvan|organ|minim)is[ei]")
# These read what users type and save, in either spelling.
READERS = {"names.py", "landxml.py", "headings.py"}


def type_names(path):
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.ClassDef):
            yield node.name.lstrip("_")
        elif isinstance(node, ast.Assign) and "TypeVar" not in ast.unparse(node.value):
            name = ast.unparse(node.targets[0]).lstrip("_")
            if re.fullmatch(r"([A-Z][a-z]+)+", name):
                yield name


def test_no_type_name_is_defined_twice():
    counts = Counter(name for path in SOURCES for name in type_names(path))
    assert len(counts) > 300
    assert [name for name, count in counts.items() if count > 1] == []


def test_the_spelling_is_american():
    texts = [*SOURCES, ROOT / "README.md", *(ROOT / "resources").rglob("*.md"), *(ROOT / "resources").rglob("*.toml")]
    found = {path.name for path in texts if BRITISH.search(path.read_text(encoding="utf-8"))}
    assert found <= READERS
