"""The sheets of an XLSX file.

The XML is read here, not by openpyxl, which cannot tell a formula that was never calculated from
an empty cell and takes too long to reach the limits.
"""

import posixpath
import re
from collections.abc import Iterator, Sequence
from functools import cached_property, reduce

from resurs_app.tables import size_limits
from resurs_app.tables.raw_rows import RawRows
from resurs_app.tables.sheet_builder import CellStyle, SheetBuilder
from resurs_app.tables.xlsx_escapes import unescaped
from resurs_app.tables.xlsx_sheet import SheetReader
from resurs_app.tables.xlsx_styles import Strings, Text, cell_styles
from resurs_app.tables.zipped_xml import (
    Attributes,
    by_local_name,
    local,
    open_archive,
    parse,
    refusing_damage,
)

_FILLED_ROW = re.compile(rb"</(?:\w+:)?(?:v|is)></(?:\w+:)?c></(?:\w+:)?row>")


class XlsxBook:
    def __init__(self, data: bytes) -> None:
        with refusing_damage():
            self._archive = open_archive(data)
            main = self._targets("")["officeDocument"][0][1]
            self._parts = self._targets(main)
            found = self._elements(main)
            paths = dict(self._parts.get("worksheet", []))
            self._from_1904 = any(a.get("date1904") in ("1", "true") for _, a in found)
            self._stale = any(a.get("fullCalcOnLoad") in ("1", "true") for _, a in found)
            sheets = [a for tag, a in found if tag == "sheet" and a["id"] in paths]
            self._paths = {unescaped(sheet["name"]): paths[sheet["id"]] for sheet in sheets}
            self.visible: Sequence[str] = [
                unescaped(s["name"]) for s in sheets if s.get("state", "visible") == "visible"
            ]
        self.sheets: Sequence[str] = tuple(self._paths)

    def rows_of(self, name: str) -> RawRows:
        with refusing_damage():
            xml = self._archive.read(self._paths[name])
            filled = sum(1 for _ in _FILLED_ROW.finditer(xml))
            size_limits.check_shape(filled - size_limits.SPARE_ROWS, 0)
            sheet = SheetBuilder(self._from_1904)
            reader = SheetReader(sheet, self._strings, self._styles, self._stale)
            parse(xml, reader.start, reader.end, reader.text)
            self._add_comments(sheet, self._paths[name])
            self._add_text_boxes(sheet, self._paths[name])
            return sheet.finished()

    def _add_comments(self, sheet: SheetBuilder, part: str) -> None:
        texts: list[tuple[str, list[str]]] = [("", [])]

        def start(tag: str, attributes: Attributes) -> None:
            if local(tag) == "comment":
                texts.append((attributes.get("ref", ""), []))

        for xml in self._linked(part, "comments"):
            parse(xml, start, None, lambda text: texts[-1][1].append(text))
        for cell, pieces in texts:
            if found := re.match(r"([A-Z]{1,3})(\d+)", cell):
                column = reduce(lambda left, sign: 26 * left + ord(sign) - 64, found[1], 0) - 1
                sheet.add_comment(int(found[2]), column, unescaped("".join(pieces)))

    def _add_text_boxes(self, sheet: SheetBuilder, part: str) -> None:
        boxes: list[list[str]] = [[]]
        last = ""

        def start(tag: str, _attributes: Attributes) -> None:
            nonlocal last
            if (last := local(tag)) == "txBody":
                boxes.append([])
            elif last in ("p", "br"):
                boxes[-1].append(" ")

        for xml in self._linked(part, "drawing"):
            parse(xml, start, None, lambda text: boxes[-1].append(text if last == "t" else ""))
        for pieces in boxes:
            sheet.add_text_box("".join(pieces))

    def _linked(self, part: str, kind: str) -> Iterator[bytes]:
        folder, name = posixpath.split(part)
        members = self._archive.namelist()
        if posixpath.join(folder, "_rels", f"{name}.rels") in members:
            paths = (path for _id, path in self._targets(part).get(kind, []))
            yield from (self._archive.read(path) for path in paths if path in members)

    @cached_property
    def _strings(self) -> list[Text]:
        strings = Strings()
        for _, path in self._parts.get("sharedStrings", []):
            parse(self._archive.read(path), strings.start, strings.end, strings.text)
        return strings.found

    @cached_property
    def _styles(self) -> dict[str, CellStyle]:
        found = [item for _, path in self._parts.get("styles", []) for item in self._elements(path)]
        return cell_styles(found)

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
            found.append((local(tag), by_local_name(attributes)))
            if len(found) > size_limits.ROWS:
                raise ValueError(path)

        parse(self._archive.read(path), start)
        return found
