"""A save is all or nothing, whatever happens to the process or the disk."""

import itertools
import os
import random
import shutil
import stat
import struct
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

import pytest
from fixtures.projects import small

from copestone.core.errors import InputError
from copestone.core.storage import disk, files, project_file
from copestone.core.storage.disk import Claim, write_whole

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits, modes or links")
PRELUDE = """
import os, signal, sys
from pathlib import Path
from copestone.core.errors import InputError
from copestone.core.storage import disk
target, data = Path(sys.argv[1]), sys.stdin.buffer.read()
def save():
    try:
        disk.write_whole(target, data)
    except InputError as error:
        print(error.cause)
"""


@cache
def saved(name):
    return project_file.to_bytes(small().but(name=name), {})


@pytest.fixture
def target(tmp_path):
    path = tmp_path / "wall.copestone"
    path.write_bytes(saved("Old"))
    return path


def saving(script, target, *more, under=()):
    command = [*under, sys.executable, "-c", PRELUDE + script, target, *more]
    return subprocess.run(command, input=saved("New"), capture_output=True, timeout=120)


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize("is_own", [True, False], ids=["replaced", "rewritten"])
def test_a_process_killed_at_each_line_of_a_save_leaves_a_whole_file(target, is_own):
    script = f"""
disk.copy_access = lambda *_: {is_own}
left = int(sys.argv[2])
def trace(frame, event, _):
    global left
    if frame.f_code.co_filename == disk.__file__:
        if (left := left - (event == "line")) < 0:
            os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
        return trace
sys.settrace(trace)
save()
"""
    found, scraps = [], 0
    for line in itertools.count():
        write_whole(target, saved("Old"))
        done = saving(script, target, str(line))
        assert not done.stderr
        found.append({saved("Old"): "old", saved("New"): "new"}[disk.read_whole(target, 10**8)])
        scraps = max(scraps, len(names(target.parent)) - 1)
        if done.returncode == 0:
            break
    assert [state for state, _ in itertools.groupby(found[:-1])] == ["old", "new"]
    assert scraps  # Some died with the new file half made, and the next save clears that away.
    files.write(small(), target)
    assert names(target.parent) == [target.name]


def test_a_process_killed_from_outside_while_it_saves_leaves_a_project_that_opens(target):
    script = """
import sys
from pathlib import Path
from copestone.core.storage.disk import Claim, write_whole
target = Path(sys.argv[1])
versions = [Path(name).read_bytes() for name in sys.argv[2:]]
claim = Claim(target)
assert claim.take()
for count in range(100_000):
    write_whole(target, versions[count % 2])
    if not count:
        print("saving", flush=True)
"""
    chance = random.Random(8)
    with tempfile.TemporaryDirectory() as folder:
        versions = [Path(folder, name) for name in "AB"]
        for path in versions:
            path.write_bytes(saved(path.name))
        for _ in range(8):
            with subprocess.Popen([sys.executable, "-c", script, target, *versions], stdout=subprocess.PIPE) as child:
                assert child.stdout.readline().strip() == b"saving"
                held = not Claim(target).take()
                time.sleep(chance.uniform(0, 0.02))
                child.kill()
            assert held
            assert files.read(target).project in (small().but(name="A"), small().but(name="B"))
    files.write(small(), target)
    assert names(target.parent) == [target.name]


@posix_only
def test_a_write_that_the_system_cuts_short_leaves_the_old_file(target):
    done = saving("import resource\nresource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))\nsave()", target)
    assert b"no room" in done.stdout
    assert target.read_bytes() == saved("Old")
    assert names(target.parent) == [target.name]


def test_a_full_disk_leaves_the_old_file_and_a_later_save_works(tmp_path):
    # A small disk that only the child can see, and that goes when it ends.
    mount = 'mount -t tmpfs -o size=512k tmpfs "$0" && exec "$@"'
    under = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, tmp_path]
    if not shutil.which("unshare") or subprocess.run([*under, "true"], capture_output=True).returncode:
        pytest.skip("this system does not let a test make a small disk")
    script = """
import contextlib
target.write_bytes(old := data[::-1])
filler = target.with_name("filler")
with contextlib.suppress(OSError):
    filler.write_bytes(bytes(2**20))
save()
assert target.read_bytes() == old and len(os.listdir(target.parent)) == 2
filler.unlink()
save()
assert target.read_bytes() == data
"""
    done = saving(script, tmp_path / "wall.copestone", under=under)
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout == b"it was not written, because the disk is full; nothing has changed\n"


@posix_only
def test_a_read_only_folder_is_named_and_left_alone():
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder, "wall.copestone")
        target.write_bytes(saved("Old"))
        target.chmod(0o666)
        target.parent.chmod(0o555)
        # Root may write anywhere, so the child gives that up.
        done = saving("if os.getuid() == 0: os.setuid(65534)\nassert target.read_bytes()\nsave()", target)
        assert b"read-only" in done.stdout
        assert target.read_bytes() == saved("Old")
        assert names(target.parent) == [target.name]


def test_a_read_only_file_is_not_replaced(target):
    target.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        files.write(small(), target)
    assert target.read_bytes() == saved("Old")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("absent/wall.toml", "its folder does not exist"),
        ("folder.toml", "it is a folder"),
        ("wall.txt", "must end in .copestone or .toml"),
        ("w" * 300 + ".toml", "it was not written"),
    ],
    ids=["no folder", "a folder", "wrong ending", "too long"],
)
def test_a_place_that_cannot_be_written_is_refused_with_its_cause(tmp_path, name, cause):
    (tmp_path / "folder.toml").mkdir()
    with pytest.raises(InputError, match=cause):
        files.write(small(), tmp_path / name)
    assert names(tmp_path) == ["folder.toml"]


@posix_only
@pytest.mark.parametrize("stem", ["w" * 245, "擁" * 81, "Wall [A] 50% *"], ids=["long", "long in bytes", "wild"])
def test_any_name_that_the_disk_allows_can_be_saved_and_claimed(tmp_path, stem):
    path = tmp_path / f"{stem}.copestone"
    files.write(small(), path)
    assert names(tmp_path) == [path.name]
    claim = Claim(path)
    assert claim.take()
    assert not Claim(path).take()
    claim.release()


@posix_only
def test_a_save_keeps_the_files_mode_and_goes_through_a_link(target):
    target.chmod(0o660)
    link = target.with_name("link.copestone")
    link.symlink_to(target)
    write_whole(link, saved("New"))
    assert link.is_symlink()
    assert (target.read_bytes(), target.stat().st_mode & 0o777) == (saved("New"), 0o660)


as_root = pytest.mark.skipif(sys.platform != "linux" or os.getuid() != 0, reason="needs other users' accounts")
# Linux's access list: the owner, user 4003 and the group may read and write.
_ENTRIES = ((0x01, 6, 2**32 - 1), (0x02, 6, 4003), (0x04, 6, 2**32 - 1), (0x10, 6, 2**32 - 1), (0x20, 0, 2**32 - 1))
ACCESS_LIST = struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *entry) for entry in _ENTRIES)


@as_root
@pytest.mark.parametrize("user", [0, 4001, 4002], ids=["root", "its owner", "a colleague"])
def test_a_save_keeps_the_owner_the_group_and_the_access_list(user):
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder, "wall.copestone")
        target.write_bytes(saved("Old"))
        target.parent.chmod(0o777)
        os.chown(target, 4001, 5000)
        try:
            os.setxattr(target, "system.posix_acl_access", ACCESS_LIST)
        except OSError:
            target.chmod(0o660)
        lists = {name: os.getxattr(target, name) for name in os.listxattr(target)}
        done = saving(f"os.setgroups([5000]); os.setgid({user}); os.setuid({user})\nsave()", target)
        assert (done.stdout, done.stderr, target.read_bytes()) == (b"", b"", saved("New"))
        status = target.stat()
        assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (4001, 5000, 0o660)
        assert {name: os.getxattr(target, name) for name in os.listxattr(target)} == lists
        assert names(target.parent) == [target.name]


@pytest.mark.parametrize("cut", [0, 700, 8192])
@pytest.mark.parametrize("zeros", [0, 3000])
def test_a_rewriting_that_was_cut_short_opens_whole_and_is_repaired(target, cut, zeros):
    disk._companion(target, ".new").write_bytes(saved("New"))
    target.write_bytes(saved("New")[:cut] + bytes(zeros))
    assert files.read(target).project.name == "New"
    claim = Claim(target)
    assert claim.take()
    claim.release()
    assert (target.read_bytes(), names(target.parent)) == (saved("New"), [target.name])


def test_a_stale_copy_never_stands_in_for_a_whole_file(target):
    disk._companion(target, ".new").write_bytes(saved("New"))
    assert files.read(target).project.name == "Old"
    claim = Claim(target)
    assert claim.take()
    claim.release()
    assert (target.read_bytes(), names(target.parent)) == (saved("Old"), [target.name])


def test_the_scratch_name_is_no_longer_than_the_shortest_projects(tmp_path, monkeypatch):
    seen = []
    monkeypatch.setattr(disk, "_replace", lambda scratch, _: seen.append(scratch.name))
    write_whole(tmp_path / "a.copestone", b"data")
    assert len(seen[0]) <= len("a.copestone")


@pytest.mark.skipif(sys.platform != "win32", reason="elsewhere the dot hides it")
def test_the_lock_is_hidden_on_windows(target):
    claim = Claim(target)
    assert claim.take()
    (marker,) = target.parent.glob("*.lock")
    assert marker.stat().st_file_attributes & stat.FILE_ATTRIBUTE_HIDDEN
    claim.release()


def test_a_file_that_a_scanner_holds_for_a_moment_is_still_replaced(target, monkeypatch):
    refusals, replace = [PermissionError(), PermissionError()], Path.replace

    def held(self, other):
        if refusals:
            raise refusals.pop()
        return replace(self, other)

    monkeypatch.setattr(Path, "replace", held)
    write_whole(target, saved("New"))
    assert target.read_bytes() == saved("New")


def test_a_project_that_would_not_open_again_never_replaces_a_good_file(target):
    with pytest.raises(InputError, match=r"could not be opened again.*no product named"):
        files.encode(small().but(products=()), target, {})
    assert target.read_bytes() == saved("Old")


def test_a_fault_in_a_check_does_not_stop_the_inputs_being_saved(target, monkeypatch, caplog):
    monkeypatch.setattr(files, "outcomes_of", lambda _: 1 / 0)
    files.write(small(), target)
    assert files.read(target)[:2] == (small(), {})
    assert "ZeroDivisionError" in caplog.text


def test_a_claimed_file_is_not_overwritten_until_it_is_released(target):
    claim = Claim(target)
    assert claim.take()
    for _ in range(2):  # A refused claim must not loosen the one that is held.
        with pytest.raises(InputError, match="open in a Copestone window"):
            files.write(small(), target)
    assert files.read(target).project.name == "Old"
    claim.release()
    assert names(target.parent) == [target.name]
    files.write(small(), target)
    assert files.read(target).project == small()


@posix_only
def test_a_claim_holds_the_file_under_any_of_its_names(target):
    link = target.with_name("link.copestone")
    link.symlink_to(target)
    claim = Claim(link)
    assert claim.take()
    assert not Claim(target).take()
    claim.release()


def test_the_digest_tells_when_a_file_has_changed_or_gone(target):
    opened = files.read(target)
    assert disk.digest(target) == opened.digest
    target.write_bytes(saved("New"))
    assert disk.digest(target) not in (opened.digest, None)
    target.unlink()
    assert disk.digest(target) is None


@posix_only
def test_a_few_kills_during_saves_and_upgrades_lose_nothing():
    script = Path(__file__).parents[2] / "benchmarks" / "kills.py"
    done = subprocess.run([sys.executable, script, "12"], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0 and "12 kills, 0 faults" in done.stdout, done.stdout + done.stderr
