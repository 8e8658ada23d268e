"""Writing a file all or nothing, and holding it against other windows."""

import errno
import glob
import hashlib
import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

from copestone.core.errors import InputError

_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EFBIG: "there is no room for it on the disk",
    errno.EACCES: "the file or its folder is read-only, or in use by another program",
    errno.EPERM: "the file or its folder is read-only, or in use by another program",
    errno.EROFS: "the disk is read-only",
    errno.ENOENT: "its folder does not exist",
    errno.EISDIR: "it is a folder",
}


def write_whole(path: Path, data: bytes) -> None:
    """The old file stays whole until the new one is safely on the disk."""
    target = path.resolve()
    scratch = target.with_name(f".{target.name}.{secrets.token_hex(4)}.saving")
    try:
        if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
            raise PermissionError(errno.EACCES, "")
        with scratch.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        with suppress(OSError):
            scratch.unlink()
        cause = _CAUSES.get(error.errno or 0, error.strerror or str(error))
        raise InputError(f"it was not written, because {cause}; nothing has changed", str(path)) from None


def digest(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


class Claim:
    """One window's hold on a file. The system lets go of it if the program dies."""

    def __init__(self, path: Path) -> None:
        from filelock import FileLock

        self.path = path.resolve()
        self._marker = self.path.with_name(f".{self.path.name}.lock")
        self._lock: Any = FileLock(self._marker, thread_local=False)

    def take(self) -> bool:
        """False if another window has the file."""
        if not self.path.parent.is_dir():
            return True
        try:
            self._lock.acquire(blocking=False)
        except TimeoutError:
            return False
        except (OSError, NotImplementedError):
            # Some folders take no locks. A change on the disk is still noticed before saving.
            return True
        for scrap in self.path.parent.glob(f".{glob.escape(self.path.name)}.*.saving"):
            with suppress(OSError):
                scrap.unlink()
        return True

    def release(self) -> None:
        if self._lock.is_locked:
            with suppress(OSError):
                self._marker.unlink()
            self._lock.release(force=True)
