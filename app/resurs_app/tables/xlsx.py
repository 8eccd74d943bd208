"""The sheets of an XLSX file.

The XML is read here, not by openpyxl, which cannot tell a formula that was never calculated from
an empty cell and takes too long to reach the limits.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from xml.parsers import expat

from resurs_app.tables import size_limits
from resurs_app.tables.raw_rows import RawRows
from resurs_app.tables.workbook import damaged
from resurs_app.tables.xlsx_sheet import Attributes, CellFormats, SheetReader, Strings, local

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
_FILLED_ROW = re.compile(rb"</(?:\w+:)?(?:v|is)></(?:\w+:)?c></(?:\w+:)?row>")


class XlsxBook:
    def __init__(self, data: bytes) -> None:
        with _refusing_damage():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            # zipfile never unpacks more than a member's stated size.
            size_limits.check_bytes(sum(member.file_size for member in self._archive.infolist()))
            main = self._targets("")["officeDocument"][0][1]
            self._parts = self._targets(main)
            found = self._elements(main)
            paths = dict(self._parts.get("worksheet", []))
            self._from_1904 = any(a.get("date1904") in ("1", "true") for _, a in found)
            sheets = [a for tag, a in found if tag == "sheet" and a["id"] in paths]
            self._paths = {sheet["name"]: paths[sheet["id"]] for sheet in sheets}
            self.visible: Sequence[str] = [
                s["name"] for s in sheets if s.get("state", "visible") == "visible"
            ]
        self.sheets: Sequence[str] = tuple(self._paths)

    def rows_of(self, name: str) -> RawRows:
        with _refusing_damage():
            xml = self._archive.read(self._paths[name])
            filled = sum(1 for _ in _FILLED_ROW.finditer(xml))
            size_limits.check_shape(filled - size_limits.SPARE_ROWS, 0)
            reader = SheetReader(self._strings(), self._formats())
            _parse(xml, reader.start, reader.end, reader.text)
            return replace(reader.finished(), from_1904=self._from_1904)

    def _strings(self) -> list[str]:
        strings = Strings()
        for _, path in self._parts.get("sharedStrings", []):
            _parse(self._archive.read(path), strings.start, strings.end, strings.text)
        return strings.found

    def _formats(self) -> CellFormats:
        found = [item for _, path in self._parts.get("styles", []) for item in self._elements(path)]
        return CellFormats(found, self._from_1904)

    def _targets(self, part: str) -> dict[str, list[tuple[str, str]]]:
        """The identifiers and paths of the parts that `part` refers to, by their kind."""
        folder, name = posixpath.split(part)
        targets: dict[str, list[tuple[str, str]]] = {}
        for tag, link in self._elements(posixpath.join(folder, "_rels", f"{name}.rels")):
            if tag == "Relationship":
                path = posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/")
                targets.setdefault(posixpath.basename(link["Type"]), []).append((link["Id"], path))
        return targets

    def _elements(self, path: str) -> list[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []

        def start(tag: str, attributes: Attributes) -> None:
            found.append((local(tag), {local(name): value for name, value in attributes.items()}))
            if len(found) > size_limits.ROWS:
                raise ValueError(path)

        _parse(self._archive.read(path), start)
        return found


def _parse(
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
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise damaged() from error
