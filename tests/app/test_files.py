"""Writing files, with the failures of Windows injected."""

import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from resurs_app import files
from resurs_app.files import replacing
from resurs_app.messages import UserError

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")

KILLED_WHILE_WRITING = """
import sys, time
from pathlib import Path
from resurs_app.files import replacing
with replacing(Path(sys.argv[1])) as stream:
    stream.write(b"half" * 100_000)
    print("writing", flush=True)
    time.sleep(60)
"""


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "pipe.resurs"
    path.write_bytes(b"old")
    return path


def write(path, **options):
    with replacing(path, **options) as stream:
        stream.write(b"new")


def assert_untouched(old):
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


def test_a_file_that_this_user_may_not_write_is_left_alone(old, monkeypatch):
    # Its owner may write it, and this user may write the folder.
    monkeypatch.setattr(os, "access", lambda path, mode: Path(path) != old)
    with pytest.raises(UserError, match="protected"):
        write(old)
    assert_untouched(old)


@posix_only
def test_the_permissions_are_kept_and_a_private_file_is_for_its_user_alone(old, tmp_path):
    old.chmod(0o660)
    write(old)
    write(tmp_path / "draft", private=True)
    assert stat.S_IMODE(old.stat().st_mode) == 0o660
    assert stat.S_IMODE((tmp_path / "draft").stat().st_mode) == 0o600


@posix_only
def test_the_owner_is_kept(old):
    if os.geteuid():
        pytest.skip("only root can give a file away")
    os.chown(old, 4321, 4322)
    write(old)
    assert (old.read_bytes(), old.stat().st_uid, old.stat().st_gid) == (b"new", 4321, 4322)


def test_a_killed_save_leaves_nothing_that_the_next_does_not_clear(old):
    command = [sys.executable, "-c", KILLED_WHILE_WRITING, old]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as writer:
        assert writer.stdout.readline().strip() == b"writing"
        writer.kill()
    assert old.read_bytes() == b"old"
    (old.parent / ".resurs-0123456789ab.tmp").touch()
    for left in old.parent.glob(".resurs-*"):
        os.utime(left, (0, 0))
    in_progress = old.parent / ".resurs-ba9876543210.tmp"
    in_progress.touch()
    write(old)
    assert set(old.parent.iterdir()) == {old, in_progress}


def held_open(monkeypatch, attempts):
    replace, refusals = Path.replace, iter(range(attempts))

    def refusing(path, target):
        if next(refusals, None) is not None:
            raise PermissionError(13, "The process cannot access the file")
        return replace(path, target)

    monkeypatch.setattr(files, "ON_WINDOWS", True)
    monkeypatch.setattr(files.time, "sleep", lambda seconds: None)
    monkeypatch.setattr(Path, "replace", refusing)


def test_a_scanner_that_soon_lets_go_is_waited_for(old, monkeypatch):
    held_open(monkeypatch, attempts=3)
    write(old)
    assert old.read_bytes() == b"new"


def test_a_file_open_in_excel_is_named_and_kept(old, monkeypatch):
    held_open(monkeypatch, attempts=1000)
    with pytest.raises(UserError, match=r"pipe\.resurs.*another program has it open"):
        write(old)
    assert_untouched(old)


@pytest.mark.parametrize(
    "name", ["CON", "nul.pdf", "Aux .resurs", "com1.csv", "LPT²", "ab:c.pdf", "why?.pdf"]
)
def test_names_that_windows_reserves_are_refused(tmp_path, monkeypatch, name):
    monkeypatch.setattr(files, "ON_WINDOWS", True)
    with pytest.raises(UserError, match="does not allow that name"):
        write(tmp_path / name)
    write(tmp_path / "concrete com1.pdf")
    assert [path.name for path in tmp_path.iterdir()] == ["concrete com1.pdf"]
