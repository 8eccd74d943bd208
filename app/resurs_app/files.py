"""Writing a file so that a failure never harms the one it replaces."""

import errno
import hashlib
import os
import re
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from resurs_app.access_rights import copy_rights
from resurs_app.language import _, say
from resurs_app.messages import UserError

ON_WINDOWS = sys.platform == "win32"
_DEVICE = re.compile(r"(?:con|prn|aux|nul|(?:com|lpt)[0-9¹²³]|con(?:in|out)\$) *(?:\..*)?", re.I)
_FORBIDDEN_SIGN = re.compile(r'[<>"|?*\x00-\x1f]')
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8)  # seconds; a virus scanner soon lets go of a file
_ABANDONED_SECONDS = 600


@contextmanager
def replacing(
    path: Path, private: bool = False, last_check: Callable[[], None] = lambda: None
) -> Iterator[BinaryIO]:
    """A stream whose bytes become `path` only once all of them are on the disk.

    The file keeps its access rights and, as far as this user may, its owner. A `private` one is
    for this user alone. `last_check` may still stop the change, by raising.
    """
    if ON_WINDOWS and (is_reserved(path.name) or _FORBIDDEN_SIGN.search(path.name)):
        text = say("Cannot write {path}: Windows does not allow that name.", path=path)
        raise UserError("cannot_write", text)
    target = Path(os.path.realpath(path))
    draft = target.parent / f".resurs-{uuid.uuid4().hex[:12]}.tmp"
    try:
        exists = target.exists()
        if exists:
            _check_writable(target)
        _sweep(target.parent)
        with _growing(draft, 0o600 if private or exists else 0o666) as stream:
            yield stream
        if exists and not private and target.exists():
            copy_rights(target, draft)
        last_check()
        _rename(draft, target)
    except OSError as error:
        text = say("Cannot write {path}: {reason}", path=path, reason=reason(error))
        raise UserError("cannot_write", text) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def is_reserved(name: str) -> bool:
    """Whether Windows takes the name for a device, or for a stream within another file."""
    return bool(_DEVICE.fullmatch(name)) or ":" in name


def fingerprint(path: Path) -> str | None:
    """Of the content, since a copy or a shared drive need not keep times. None for no file."""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except FileNotFoundError:
        return None


def reason(error: OSError) -> str:
    """Why a file operation failed, as the end of a sentence."""
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY):
        return _("the file or its folder is protected, or another program has it open.")
    if error.errno == errno.ENOSPC:
        return _("the disk is full.")
    if error.errno in (errno.ENOENT, errno.ENOTDIR):
        return _("there is no such file or folder.")
    if error.errno == errno.EISDIR:
        return _("it is a folder.")
    return f"{error.strerror or error}."


def _check_writable(target: Path) -> None:
    """POSIX lets a rename replace a file that may not be written, against its owner's wish."""
    if not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))


@contextmanager
def _growing(draft: Path, mode: int) -> Iterator[BinaryIO]:
    """Where the system allows, the file gets its name only when whole, so a kill leaves nothing."""
    nameless = None
    if sys.platform == "linux" and Path("/proc/self/fd").is_dir():
        with suppress(OSError):
            nameless = os.open(draft.parent, os.O_TMPFILE | os.O_WRONLY, mode)
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    with os.fdopen(os.open(draft, flags, mode) if nameless is None else nameless, "wb") as stream:
        yield stream
        stream.flush()
        os.fsync(stream.fileno())
        if nameless is not None:
            # Only with a directory's descriptor does Python ask for the link to be followed.
            os.link(f"/proc/self/fd/{nameless}", draft, src_dir_fd=nameless)


def _sweep(folder: Path) -> None:
    """Remove what killed saves have left elsewhere."""
    with suppress(OSError):
        for left in folder.glob(".resurs-????????????.tmp"):
            with suppress(OSError):
                if time.time() - left.stat().st_mtime > _ABANDONED_SECONDS:
                    left.unlink()


def _rename(draft: Path, target: Path) -> None:
    for pause in _PAUSES if ON_WINDOWS else ():
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)
