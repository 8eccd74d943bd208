"""Who may use a file after it is saved."""

import ctypes
import errno
import os
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from resurs_app.files import replacing
from resurs_app.messages import UserError

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs POSIX access lists")

ACCESS, DEFAULT = "system.posix_acl_access", "system.posix_acl_default"
KINDS = {"owner": 1, "user": 2, "own group": 4, "group": 8, "mask": 16, "others": 32}
AUTHOR, COLLEAGUE, OFFICE, STAFF = 4321, 4322, 5001, 5002
SHARED = [
    ("owner", 6),
    ("user", 6, COLLEAGUE),
    ("own group", 4),
    ("mask", 6),
    ("others", 0),
]
SAVE_AS_COLLEAGUE = f"""
import os
from pathlib import Path
from resurs_app.files import replacing
os.setgroups([]), os.setgid({STAFF}), os.setuid({COLLEAGUE})
with replacing(Path("pipe.resurs")) as stream:
    stream.write(b"new")
"""


def packed(entries):
    rows = ((KINDS[kind], bits, *(who or [2**32 - 1])) for kind, bits, *who in entries)
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *row) for row in rows)


def give(path, name, value):
    try:
        os.setxattr(path, name, value)
    except OSError as error:
        if error.errno != errno.ENOTSUP:
            raise
        pytest.skip(f"this file system has no {name}")


@pytest.fixture
def old():
    # Not in pytest's folder, which no other user may enter.
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "pipe.resurs")
        path.write_bytes(b"old")
        yield path


def save(path):
    with replacing(path) as stream:
        stream.write(b"new")


@linux_only
def test_a_colleague_keeps_access_and_the_group_gains_none(old):
    give(old, ACCESS, packed(SHARED))
    give(old, "user.checked", b"yes")
    save(old)
    assert os.getxattr(old, ACCESS) == packed(SHARED)
    assert (old.read_bytes(), os.getxattr(old, "user.checked")) == (b"new", b"yes")


@linux_only
def test_the_folder_gives_its_list_to_a_new_file_only(old):
    old.chmod(0o640)
    give(old.parent, DEFAULT, packed(SHARED))
    save(old)
    save(old.with_name("new"))
    assert (ACCESS in os.listxattr(old), old.stat().st_mode & 0o777) == (False, 0o640)
    assert os.getxattr(old.with_name("new"), ACCESS) == packed(SHARED)


@linux_only
def test_a_colleagues_save_keeps_the_author_and_the_authors_group(old):
    if os.geteuid():
        pytest.skip("only root can act as another user")
    os.chown(old, AUTHOR, OFFICE)
    old.parent.chmod(0o777)
    give(old, ACCESS, packed(SHARED))
    subprocess.run([sys.executable, "-c", SAVE_AS_COLLEAGUE], cwd=old.parent, check=True)
    assert (old.read_bytes(), old.stat().st_uid, old.stat().st_gid) == (b"new", COLLEAGUE, STAFF)
    users = [("owner", 6), ("user", 6, AUTHOR), ("user", 6, COLLEAGUE)]
    groups = [("own group", 0), ("group", 4, OFFICE)]
    assert os.getxattr(old, ACCESS) == packed([*users, *groups, ("mask", 6), ("others", 0)])


@linux_only
def test_a_list_that_cannot_be_kept_stops_the_save(old, monkeypatch):
    def full(*_arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    give(old, ACCESS, packed(SHARED))
    monkeypatch.setattr(os, "setxattr", full)
    with pytest.raises(UserError, match="disk is full"):
        save(old)
    assert (old.read_bytes(), list(old.parent.iterdir())) == (b"old", [old])


@pytest.mark.skipif(sys.platform != "win32", reason="needs the access lists of Windows")
def test_a_windows_list_is_kept(old):
    system, dacl = ctypes.windll.advapi32, 4

    def rights():
        found, text = ctypes.create_string_buffer(4096), ctypes.c_wchar_p()
        assert system.GetFileSecurityW(str(old), dacl, found, 4096, ctypes.byref(ctypes.c_ulong()))
        spell = system.ConvertSecurityDescriptorToStringSecurityDescriptorW
        assert spell(found, 1, dacl, ctypes.byref(text), None)
        return text.value

    inherited, for_everyone = rights(), ctypes.c_void_p()
    parse = system.ConvertStringSecurityDescriptorToSecurityDescriptorW
    assert parse("D:P(A;;FA;;;WD)", 1, ctypes.byref(for_everyone), None)
    assert system.SetFileSecurityW(str(old), dacl, for_everyone)
    given = rights()
    save(old)
    assert rights() == given != inherited
