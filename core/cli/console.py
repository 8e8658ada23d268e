"""Making Windows's console, pipes and arguments behave as those of other systems do."""

import errno
import glob
import io
import os
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


class _Pipe(io.FileIO):
    def write(self, data: "ReadableBuffer", /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            # Windows reports a pipe whose reader has gone as an invalid argument.
            raise BrokenPipeError if error.errno == errno.EINVAL else error from None


def prepare_streams() -> None:
    """A file or a pipe gets UTF-8, since Windows's code pages lack minus signs, arrows and check marks."""
    if sys.platform == "win32" and sys.stdout and sys.stdout is sys.__stdout__ and not sys.stdout.isatty():
        pipe = _Pipe(sys.stdout.fileno(), "w", closefd=False)
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(pipe), sys.stdout.encoding)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="replace")


def expanded(arguments: list[str]) -> list[str]:
    """Windows's shells leave * and ? to the program. An option's value is never expanded, and [ is a plain letter."""
    found = []
    for before, argument in zip(["", *arguments], arguments, strict=False):
        is_pattern = set(argument) & set("*?") and (before == "--json" or not before.startswith("-"))
        matches = sorted(glob.glob(argument.replace("[", "[[]"))) if is_pattern else []  # noqa: PTH207
        found += matches or [argument]
    return found
