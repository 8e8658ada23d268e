"""Writing a file all or nothing, and locking it against other windows."""

import errno
import glob
import hashlib
import os
import secrets
import shutil
import stat
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from copestone.core.errors import InputError

_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "your disk quota is used up",
    errno.EFBIG: "there is no room for it on the disk",
    errno.EACCES: "the file or its folder is read-only, or in use by another program",
    errno.EPERM: "the file or its folder is read-only, or in use by another program",
    errno.EROFS: "the disk is read-only",
    errno.ENOENT: "its folder does not exist",
    errno.ENOTDIR: "its folder does not exist",
    errno.EISDIR: "it is a folder",
    errno.ENAMETOOLONG: "its name is too long",
}


def write_whole(path: Path, data: bytes) -> None:
    """The old file stays whole until the new one is safely on the disk."""
    try:
        _write(_real(path), data)
    except (OSError, ValueError) as error:
        cause = _CAUSES.get(getattr(error, "errno", 0), getattr(error, "strerror", None) or str(error))
        raise InputError(f"it was not written, because {cause}; nothing has changed", str(path)) from None


def _real(path: Path) -> Path:
    """Saving through a link changes the file that it points to. Unlike Path.resolve, this tolerates a loop of links."""
    try:
        return Path(os.path.realpath(path))
    except ValueError:
        return path


def _hidden(path: Path) -> str:
    """How the names of a file's companions start. A long name would leave no room for their endings."""
    name = os.fsencode(path.name)
    return f".{path.name if len(name) < 200 else hashlib.sha256(name).hexdigest()}"


def _write(target: Path, data: bytes) -> None:
    with suppress(FileNotFoundError):
        mode = target.stat().st_mode
        if stat.S_ISDIR(mode):
            raise IsADirectoryError(errno.EISDIR, "")
        # Replacing a file needs no right to write to it, so we ask.
        if not (stat.S_ISREG(mode) and mode & 0o222 and os.access(target, os.W_OK)):
            raise PermissionError(errno.EACCES, "")
    scratch = target.with_name(f"{_hidden(target)}.{secrets.token_hex(4)}.saving")
    try:
        with scratch.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, scratch)
        _replace(scratch, target)
    finally:
        with suppress(OSError):
            scratch.unlink()
    with suppress(OSError):  # The new name must outlast a power cut too. Windows cannot open a folder, and need not.
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _replace(scratch: Path, target: Path) -> None:
    # Windows cannot replace an open file, and its virus scanners and indexers open files for a moment.
    for pause in (0.02, 0.05, 0.1, 0.3, 0.5):
        with suppress(PermissionError):
            scratch.replace(target)
            return
        time.sleep(pause)
    scratch.replace(target)


def digest(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


class Claim:
    """One window's lock on a file. The system releases it if the program dies."""

    def __init__(self, path: Path) -> None:
        from filelock import FileLock

        self.path = _real(path)
        self._marker = self.path.with_name(f"{_hidden(self.path)}.lock")
        # A colleague's account must be able to open the marker, to learn whether it is held.
        self._lock: Any = FileLock(self._marker, mode=0o666, thread_local=False)

    def take(self) -> bool:
        """False if another window has the file."""
        try:
            if not self.path.parent.is_dir():  # The lock would make the folder.
                return True
            self._lock.acquire(blocking=False)
        except TimeoutError:
            return False
        except (OSError, ValueError, NotImplementedError):
            # Some folders take no locks. A change on the disk is still noticed before saving.
            return True
        for scrap in self.path.parent.glob(f"{glob.escape(_hidden(self.path))}.{'?' * 8}.saving"):
            with suppress(OSError):
                scrap.unlink()
        return True

    def release(self) -> None:
        if self._lock.is_locked:
            # Removed while it is held, so that it is nobody else's. On Windows that fails, and the lock removes it.
            with suppress(OSError):
                self._marker.unlink()
            with suppress(OSError):
                self._lock.release(force=True)
