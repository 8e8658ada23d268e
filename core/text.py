"""Reading a file's bytes, and turning them into text whatever program saved them."""

import codecs
import re
import stat
from pathlib import Path

from copestone.core.errors import InputError

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_SAMPLE_BYTES = 4096


def read_bytes(path: Path, limit: int) -> bytes:
    """The whole of a file that has at most `limit` bytes."""
    too_large = InputError(f"is larger than the limit of {_size(limit)}", path.name)
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError("is a folder, not a file", path.name or str(path))
        if not stat.S_ISREG(status.st_mode):  # Opening a pipe would wait forever.
            raise InputError("is not an ordinary file", path.name)
        if status.st_size > limit:
            raise too_large
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", str(path)) from None
    except PermissionError:
        raise InputError("cannot be read: permission is denied, or another program has locked it", path.name) from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}", path.name) from None
    if len(data) > limit:
        raise too_large
    return data


def decode(data: bytes) -> str:
    """UTF-8, -16 or -32 with or without a byte-order mark, or else Windows-1252. Every line ends in \\n."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"is not text, or is damaged {encoding.upper()} (at byte {error.start + 1})") from None
        try:
            text = data.decode("cp1252")
        except UnicodeDecodeError:
            raise InputError("is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8") from None
    # Old DOS programs end a file with Ctrl+Z, and Windows doubles the CR of a line end that it converts twice.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if junk := _CONTROL.search(text):
        line = text.count("\n", 0, junk.start()) + 1
        raise InputError(f"is not a text file: line {line} holds binary data")
    return text


def _wide_encoding(data: bytes) -> str | None:
    """Digits, spaces and line ends leave zero bytes whose places tell the width and the byte order."""
    sample = data[:_SAMPLE_BYTES]
    if b"\0" not in sample:
        return None
    zeros = [sample[start::4].count(0) for start in range(4)]
    if len(data) % 4 == 0:
        units = len(sample) // 4
        if zeros[3] == units and zeros[2] > units / 2:
            return "utf-32-le"
        if zeros[0] == units and zeros[1] > units / 2:
            return "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if max(even, odd) < len(sample) / 10:  # A stray zero is damage, not a wide encoding.
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _size(count: int) -> str:
    for name, size in (("MB", 2**20), ("MB", 10**6), ("kB", 2**10), ("kB", 10**3)):
        if count >= size and count % size == 0:
            return f"{count // size} {name}"
    return f"{count} bytes"
