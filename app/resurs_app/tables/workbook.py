"""The sheets of an XLSX file.

The XML is read here, not by openpyxl, which cannot tell a formula that was never calculated from
an empty cell and takes too long to reach the limits.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from xml.parsers import expat

from resurs_app.language import say
from resurs_app.messages import Message, UserError
from resurs_app.tables import size_limits
from resurs_app.tables.raw_rows import RawRows
from resurs_app.tables.sheet import Attributes, CellFormats, SheetReader, Strings, local
from resurs_app.tables.table import listed, quoted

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


class Workbook:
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
            self._visible = [s["name"] for s in sheets if s.get("state", "visible") == "visible"]
        self.sheets = tuple(self._paths)

    def read(self, sheet: str | int | None) -> tuple[str, RawRows]:
        """The chosen sheet, or else the first visible one that holds anything, with its name."""
        name, raw = "", RawRows()
        with _refusing_damage():
            strings, formats = self._strings(), self._formats()
            for name in self._visible if sheet is None else [self._named(sheet)]:
                raw = self._raw(name, strings, formats)
                if raw.rows:
                    break
        if sheet is None and len(self.sheets) > 1:
            text = say(
                "The sheet “{name}” was read. The file also has: {others} (--sheet; project key "
                "“reading”: “sheet”).",
                name=quoted(name),
                others=listed([other for other in self.sheets if other != name], 5),
            )
            raw.notes.append(Message("other_sheets", text))
        return name, raw

    def _named(self, sheet: str | int) -> str:
        numbered = {str(number): name for number, name in enumerate(self.sheets, 1)}
        named = {name.strip().casefold(): name for name in self.sheets}
        choices = numbered if isinstance(sheet, int) else numbered | named
        if name := choices.get(str(sheet).strip().casefold()):
            return name
        text = say(
            "The file has no sheet “{name}”. Its sheets are: {sheets}.",
            name=quoted(sheet),
            sheets=listed(self.sheets),
        )
        raise UserError("missing_sheet", text)

    def _raw(self, name: str, strings: list[str], formats: CellFormats) -> RawRows:
        xml = self._archive.read(self._paths[name])
        size_limits.check_shape(
            sum(1 for _ in _FILLED_ROW.finditer(xml)) - size_limits.SPARE_ROWS, 0
        )
        reader = SheetReader(strings, formats)
        _parse(xml, reader.start, reader.end, reader.text)
        return reader.finished()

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
        text = say(
            "This file is damaged, or is not an XLSX workbook. Open it in a spreadsheet and save "
            "it as XLSX or CSV."
        )
        raise UserError("bad_workbook", text) from error
