"""Reading a picture to trace, and making it small enough to keep in the project."""

import base64
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, Qt
from PySide6.QtGui import QImage, QImageReader, QPainter

from copestone.core.errors import InputError
from copestone.core.model.annotations import LARGEST_UNDERLAY
from copestone.core.text import read_bytes

_LARGEST_FILE, _MOST_PIXELS = 30_000_000, 50_000_000
# A longer side is reduced to this many pixels.
_LONGEST_SIDE = 4000


def decoded(data: bytes) -> QImage:
    """Its size is read first, so that a huge one is refused before it takes any memory."""
    buffer = QBuffer()
    buffer.setData(QByteArray(data))
    reader = QImageReader(buffer)
    reader.setAutoTransform(True)
    if data.startswith(b"%PDF"):
        raise InputError("is a PDF. Save the detail from it as a PNG or JPEG picture first")
    if reader.format().data() not in (b"png", b"jpeg", b"bmp", b"gif"):
        raise InputError("is not a DXF drawing, or a PNG, JPEG, BMP or GIF picture")
    size = reader.size()
    if size.width() * size.height() > _MOST_PIXELS:
        limit = f"the limit is {_MOST_PIXELS // 10**6} million pixels"
        raise InputError(f"is {size.width():,} × {size.height():,} pixels, and {limit}. Crop it to the detail")
    picture = reader.read()
    if picture.isNull():
        raise InputError("is damaged or cut short, so the picture cannot be read")
    return picture


def stored_picture(path: Path) -> tuple[str, tuple[float, float]]:
    """The picture in base 64, on white where it was transparent, and its size in pixels."""
    data = read_bytes(path, _LARGEST_FILE)
    try:
        picture = decoded(data)
    except InputError as error:
        raise error.at(path.name) from None
    side = min(max(picture.width(), picture.height()), _LONGEST_SIDE)
    while True:
        sized = picture.scaled(
            side, side, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
        )
        if sized.isNull():
            raise InputError("is too narrow to trace", path.name)
        plain = QImage(sized.size(), QImage.Format.Format_RGB32)
        plain.fill(Qt.GlobalColor.white)
        with QPainter(plain) as painter:
            painter.drawImage(plain.rect(), sized)
        for kind, quality in (("PNG", -1), ("JPEG", 85)):
            buffer = QBuffer()
            plain.save(buffer, kind, quality)  # type: ignore[call-overload]
            if len(text := base64.b64encode(buffer.data().data()).decode()) <= LARGEST_UNDERLAY:
                return text, (plain.width(), plain.height())
        side = side * 2 // 3
