"""Reading the archives of XML that XLSX and ODS files are."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from xml.parsers import expat

from resurs_app.tables import size_limits
from resurs_app.tables.workbook import damaged

Attributes = dict[str, str]

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    ArithmeticError,
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    ValueError,
)


def open_archive(data: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(data))
    # zipfile never unpacks more than a member's stated size.
    size_limits.check_bytes(sum(member.file_size for member in archive.infolist()))
    return archive


@lru_cache(maxsize=256)
def local(name: str) -> str:
    return name.rpartition(":")[2]


def by_local_name(attributes: Attributes) -> Attributes:
    return {local(name): value for name, value in attributes.items()}


def parse(
    xml: bytes,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    def refuse(*_declaration: object) -> None:
        raise ValueError("a document type could declare entities that expand without limit")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text
    parser.Parse(xml, True)


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise damaged() from error
