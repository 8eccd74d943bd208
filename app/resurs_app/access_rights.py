"""Giving a new file the access rights of the one that it replaces."""

import ctypes
import errno
import os
import stat
import struct
import sys
from contextlib import suppress
from functools import reduce
from operator import or_
from pathlib import Path

# Linux keeps a POSIX access list in this attribute: a version, then entries sorted by their keys.
_ACCESS_LIST = "system.posix_acl_access"
_VERSION, _ENTRY = struct.pack("<I", 2), struct.Struct("<HHI")
_NO_ID, _NAMED_USER, _NAMED_GROUP = 0xFFFFFFFF, 0x02, 0x08
_OWNER, _GROUP, _MASK, _OTHERS = ((kind, _NO_ID) for kind in (0x01, 0x04, 0x10, 0x20))
_NO_LIST = (errno.ENODATA, errno.ENOTSUP)
_WINDOWS_ACCESS_LIST = 4  # DACL_SECURITY_INFORMATION

Rights = dict[tuple[int, int], int]  # the bits rwx, by the kind of entry and the user or group


def copy_rights(old: Path, new: Path) -> None:
    """Raises `OSError` where an access list of Linux would be lost."""
    if sys.platform == "win32":
        _copy_windows_list(old, new)
    else:
        before = old.stat()
        for owner, group in ((-1, before.st_gid), (before.st_uid, -1)):
            with suppress(OSError):
                os.chown(new, owner, group)
        mode = stat.S_IMODE(before.st_mode)
        if new.stat().st_gid != before.st_gid:
            # What was meant for one group must not pass to another.
            mode = mode & ~0o070 | (mode & 0o007) << 3
        with suppress(OSError):
            new.chmod(mode)
        _copy_linux_attributes(old, new)


def _copy_windows_list(old: Path, new: Path) -> None:
    """A memory stick has no lists, and a server may refuse; the folder's rights then apply."""
    if sys.platform == "win32":
        system, size = ctypes.windll.advapi32, ctypes.c_ulong()
        system.GetFileSecurityW(str(old), _WINDOWS_ACCESS_LIST, None, 0, ctypes.byref(size))
        found = ctypes.create_string_buffer(size.value)
        if system.GetFileSecurityW(str(old), _WINDOWS_ACCESS_LIST, found, size, ctypes.byref(size)):
            system.SetFileSecurityW(str(new), _WINDOWS_ACCESS_LIST, found)


def _copy_linux_attributes(old: Path, new: Path) -> None:
    if sys.platform == "linux":
        # Among the others are the lists of NFS 4 and Samba, and SELinux's label.
        with suppress(OSError):
            for name in set(os.listxattr(old)) - {_ACCESS_LIST}:
                with suppress(OSError):
                    os.setxattr(new, name, os.getxattr(old, name))
        try:
            stored = os.getxattr(old, _ACCESS_LIST)
        except OSError as error:
            if error.errno not in _NO_LIST:
                raise
            stored = b""
        before = old.stat()
        rights = _handed_over(_rights(stored, before.st_mode), before, new.stat())
        entries = (_ENTRY.pack(kind, bits, who) for (kind, who), bits in sorted(rights.items()))
        try:
            # Even a bare list is written: it displaces the one inherited from the folder.
            os.setxattr(new, _ACCESS_LIST, _VERSION + b"".join(entries))
        except OSError:
            if stored:
                raise


def _rights(stored: bytes, mode: int) -> Rights:
    if not stored:
        return {_OWNER: mode >> 6 & 7, _GROUP: mode >> 3 & 7, _OTHERS: mode & 7}
    return {(kind, who): bits for kind, bits, who in _ENTRY.iter_unpack(stored[len(_VERSION) :])}


def _handed_over(rights: Rights, before: os.stat_result, after: os.stat_result) -> Rights:
    """Only root may give a file away, so an owner or group that is lost gets an entry by name."""
    if (before.st_uid, before.st_gid) == (after.st_uid, after.st_gid):
        return rights
    mask, unmasked = rights.get(_MASK, 7), (_OWNER, _OTHERS, _MASK)
    kept = {key: bits if key in unmasked else bits & mask for key, bits in rights.items()}
    if before.st_uid != after.st_uid:
        kept[_NAMED_USER, before.st_uid] = kept[_OWNER]
    if before.st_gid != after.st_gid:
        old_group = (_NAMED_GROUP, before.st_gid)
        kept[old_group] = kept.get(old_group, 0) | kept[_GROUP]
        kept[_GROUP] = kept.get((_NAMED_GROUP, after.st_gid), kept[_OTHERS])
    kept[_MASK] = reduce(or_, (bits for key, bits in kept.items() if key not in unmasked))
    return kept
