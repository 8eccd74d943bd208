"""Writing a file so that a failure never harms the one it replaces."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from resurs_app.language import _, say
from resurs_app.messages import UserError


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose bytes become `path` only once all of them are on the disk."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".resurs-{uuid.uuid4().hex[:12]}.tmp"
    try:
        # Renaming over a read-only file succeeds on POSIX, against the wish of who protected it.
        if target.exists() and not target.stat().st_mode & 0o222:
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        text = say("Cannot write {path}: {reason}", path=path, reason=reason(error))
        raise UserError("cannot_write", text) from error
    finally:
        with suppress(OSError):
            draft.unlink()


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
