"""A DXF file split into its entities, so that one damaged entity does not stop the rest from being read.

ezdxf's document loader gives up at the first bad number and invents a unit, so only its tag readers are used here.
"""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from copestone.core.errors import InputError
from copestone.core.text import decode

MAX_DXF_TAGS = 3_000_000
_BINARY = b"AutoCAD Binary DXF\r\n\x1a\x00"


@dataclass(eq=False)
class RawEntity:
    """An entity's raw tags. A POLYLINE's vertices are its `parts`."""

    kind: str
    tags: list[Any]
    parts: list["RawEntity"] = field(default_factory=list)

    @cached_property
    def _first_values(self) -> dict[int, Any]:
        return {tag.code: tag.value for tag in reversed(self.tags)}

    def text(self, code: int, default: str = "") -> str:
        found = str(self._first_values.get(code, default))[:300].strip()
        return re.sub(r"\\U\+(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})", lambda match: chr(int(match[1], 16)), found)

    def whole(self, code: int, default: int = 0) -> int:
        text = self.text(code)
        return int(float(text)) if re.fullmatch(r"[-+]?\d{1,18}(\.\d*)?", text) else default

    def entity(self) -> Any:
        from ezdxf.entities import factory
        from ezdxf.lldxf.extendedtags import ExtendedTags
        from ezdxf.lldxf.repair import tag_reorder_layer
        from ezdxf.lldxf.tagger import tag_compiler
        from ezdxf.lldxf.types import DXFTag

        # Both filters hold a tag back until they see the next entity start.
        tags: Any = iter([*self.tags, DXFTag(0, "EOF")])
        return factory.load(ExtendedTags(list(tag_compiler(iter(tag_reorder_layer(tags))))[:-1]))


@dataclass
class DxfFile:
    """Blocks and layers are keyed in lower case, as CAD programs ignore case in their names."""

    unit_code: int = 0
    entities: list[RawEntity] = field(default_factory=list)
    blocks: dict[str, tuple[RawEntity, list[RawEntity]]] = field(default_factory=dict)
    frozen: set[str] = field(default_factory=set)
    switched_off: set[str] = field(default_factory=set)


def split_dxf(data: bytes) -> DxfFile:
    if re.match(rb"AC\d", data):
        raise InputError("is a DWG drawing; save it as DXF")
    file = DxfFile()
    section = ""
    target: list[RawEntity] = []
    finished = False
    for record in _records(data):
        if record.kind == "SECTION":
            section = record.text(2).upper()
            target = file.entities if section == "ENTITIES" else []
            for name, value in zip(record.tags, record.tags[1:], strict=False):
                if name.code == 9 and str(name.value).strip() == "$INSUNITS":
                    file.unit_code = RawEntity("", [value]).whole(70)
        elif record.kind == "ENDSEC":
            finished = finished or section == "ENTITIES"
            section, target = "", []
        elif record.kind == "LAYER" and section == "TABLES":
            if record.whole(70) & 1:
                file.frozen.add(record.text(2).lower())
            if record.whole(62) < 0:
                file.switched_off.add(record.text(2).lower())
        elif record.kind in ("BLOCK", "ENDBLK") and section == "BLOCKS":
            target = []
            if record.kind == "BLOCK":
                file.blocks[record.text(2).lower()] = (record, target)
        elif record.kind == "VERTEX" and target and target[-1].kind == "POLYLINE":
            target[-1].parts.append(record)
        elif section in ("ENTITIES", "BLOCKS"):
            target.append(record)
    if section or not finished:
        raise InputError("is not a DXF drawing, or is cut short")
    return file


def _records(data: bytes) -> Iterator[RawEntity]:
    from ezdxf.lldxf.const import DXFStructureError
    from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader

    record = RawEntity("", [])
    too_many = InputError(f"has more than {MAX_DXF_TAGS:,} values; export only the outline")
    binary = data.startswith(_BINARY)
    if not binary and data.count(b"\n") > 2 * MAX_DXF_TAGS:
        raise too_many
    try:
        tags = binary_tags_loader(data, "replace") if binary else ascii_tags_loader(io.StringIO(_text(data)))
        for count, tag in enumerate(tags):
            if count == MAX_DXF_TAGS:
                raise too_many
            if tag.code != 0:
                record.tags.append(tag)
                continue
            yield record
            record = RawEntity(str(tag.value).strip().upper(), [tag])
            if record.kind == "EOF":
                return
    except InputError:
        raise
    except DXFStructureError as error:
        line = re.search(r"at line (\d+)\.$", str(error))
        raise InputError("is not a DXF drawing, or is damaged", f"line {line[1]}" if line else "") from None
    except Exception as error:  # The binary reader raises whatever the bytes lead it to.
        raise InputError("is a damaged or cut-short binary DXF drawing") from error
    yield record


def _text(data: bytes) -> str:
    from ezdxf.tools.codepage import toencoding

    if b"\0" in data[:100]:
        return decode(data).strip()
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError:  # Only names depend on the code page.
        page = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", data)
        text = data.decode(toencoding(page[1].decode()) if page else "cp1252", "replace")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").strip("\x1a \t\n")
