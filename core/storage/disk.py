"""Writing a file all or nothing, and locking it against other windows."""

import errno
import hashlib
import os
import secrets
import stat
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from copestone.core.errors import InputError
from copestone.core.storage.access import copy_access, hide
from copestone.core.text import read_bytes

_SPARE = ".new"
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
        raise InputError(f"it was not written, because {_cause(error)}; nothing has changed", str(path)) from None


def _cause(error: Exception) -> str:
    return _CAUSES.get(getattr(error, "errno", 0), getattr(error, "strerror", None) or str(error))


def _real(path: Path) -> Path:
    """Saving through a link changes the file that it points to. Unlike Path.resolve, this tolerates a loop of links."""
    try:
        return Path(os.path.realpath(path))
    except ValueError:
        return path


def _marker(path: Path) -> Path:
    """Every release looks for this name. A long one would leave no room for its ending."""
    name = os.fsencode(path.name)
    return path.with_name(f".{path.name if len(name) < 200 else hashlib.sha256(name).hexdigest()}.lock")


def _companion(target: Path, ending: str) -> Path:
    """Its name is no longer than any project's, whose path may be near the system's limit."""
    return target.with_name(f".{hashlib.sha256(os.fsencode(target.name)).hexdigest()[:5]}{ending}")


def _write(target: Path, data: bytes) -> None:
    exists = False
    with suppress(FileNotFoundError):
        mode, exists = target.stat().st_mode, True
        if stat.S_ISDIR(mode):
            raise IsADirectoryError(errno.EISDIR, "")
        # Replacing a file needs no right to write to it, so we ask.
        if not (stat.S_ISREG(mode) and mode & 0o222 and os.access(target, os.W_OK)):
            raise PermissionError(errno.EACCES, "")
    _finish(target)
    scratch = _companion(target, f"{secrets.token_hex(2)}~")
    try:
        with scratch.open("xb") as file:
            can_replace = not exists or copy_access(target, scratch)
            _fill(file, data)
        if can_replace:
            _replace(scratch, target)
            _sync(target.parent)
        else:
            _overwrite(target, scratch, data)
    finally:
        with suppress(OSError):
            scratch.unlink()


def _overwrite(target: Path, scratch: Path, data: bytes) -> None:
    """Only the file itself can keep a colleague's ownership. A whole copy stands by while it is rewritten."""
    spare = _companion(target, _SPARE)
    with target.open("r+b") as file:
        _replace(scratch, spare)
        _sync(target.parent)
        try:
            _fill(file, data)
        except OSError as error:
            cause = f"it was only partly written, because {_cause(error)}; Copestone reads {spare.name} in its place"
            raise InputError(f"{cause} until it is saved again", str(target)) from None
    with suppress(OSError):
        spare.unlink()


def _fill(file: BinaryIO, data: bytes) -> None:
    file.truncate(0)
    file.write(data)
    file.flush()
    os.fsync(file.fileno())


def _sync(folder: Path) -> None:
    """A new name must outlast a power cut too. Windows cannot open a folder, and need not."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def read_whole(path: Path, limit: int) -> bytes:
    """The file's content, though a crash may have cut short its rewriting."""
    data = read_bytes(path, limit)
    with suppress(InputError):
        spare = read_bytes(_companion(_real(path), _SPARE), limit)
        return spare if _is_start_of(spare, data) else data
    return data


def _is_start_of(whole: bytes, part: bytes) -> bool:
    # After a power cut, what had not reached the disk reads as zeros.
    blocks = ((part[at : at + 512], whole[at : at + 512]) for at in range(0, len(part), 512))
    return len(part) <= len(whole) and all(meant.startswith(found.rstrip(b"\0")) for found, meant in blocks)


def _finish(target: Path) -> None:
    """Completes a rewriting that a crash cut short."""
    spare = _companion(target, _SPARE)
    with suppress(FileNotFoundError):
        whole = spare.read_bytes()
        with suppress(FileNotFoundError), target.open("r+b") as file:
            if _is_start_of(whole, file.read(len(whole) + 1)):
                file.seek(0)
                _fill(file, whole)
        spare.unlink()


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
        self._marker = _marker(self.path)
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
        hide(self._marker)
        with suppress(OSError):
            _finish(self.path)
        for scrap in self.path.parent.glob(_companion(self.path, "????~").name):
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
