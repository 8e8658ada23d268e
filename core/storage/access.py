"""Who may open a file: its owner, group and access list, as each system keeps them."""

import ctypes
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

if sys.platform == "win32":
    _OWNER_GROUP_AND_LIST = 0x7
    _HIDDEN = 0x2

    def _rights(path: Path) -> bytes | None:
        """The file's security descriptor. None on a disk that keeps none."""
        read, size = ctypes.windll.advapi32.GetFileSecurityW, ctypes.c_ulong()
        read(str(path), _OWNER_GROUP_AND_LIST, None, 0, ctypes.byref(size))
        found = ctypes.create_string_buffer(size.value)
        return (
            found.raw
            if size.value and read(str(path), _OWNER_GROUP_AND_LIST, found, size, ctypes.byref(size))
            else None
        )

    def _give(source: Path, target: Path) -> None:
        if (rights := _rights(source)) and rights != _rights(target):
            ctypes.windll.advapi32.SetFileSecurityW(str(target), _OWNER_GROUP_AND_LIST, rights)

    def hide(path: Path) -> None:
        ctypes.windll.kernel32.SetFileAttributesW(str(path), _HIDDEN)

else:

    def _lists(path: Path) -> dict[str, bytes]:
        """Linux keeps access lists, its own and those of network shares, among a file's attributes."""
        if sys.platform == "linux":
            with suppress(OSError):
                return {name: os.getxattr(path, name) for name in os.listxattr(path) if "acl" in name.lower()}
        return {}

    def _rights(path: Path) -> object:
        status = path.stat()
        return status.st_uid, status.st_gid, status.st_mode, _lists(path)

    def _give(source: Path, target: Path) -> None:
        status = source.stat()
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(target, owner, group)
        with suppress(OSError):
            shutil.copymode(source, target)
        if sys.platform == "linux":
            wanted = _lists(source)
            with suppress(OSError):
                for name in _lists(target).keys() - wanted.keys():  # A new file inherits its folder's.
                    os.removexattr(target, name)
                for name, value in wanted.items():
                    os.setxattr(target, name, value)

    def hide(path: Path) -> None:
        """Here a name that starts with a dot is hidden already."""


def copy_access(source: Path, target: Path) -> bool:
    """Gives `target` as much of `source`'s owner, group and access list as we may. True if that is all of them."""
    _give(source, target)
    return _rights(source) == _rights(target)
