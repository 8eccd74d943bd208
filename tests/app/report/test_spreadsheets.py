import math
import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from resurs_app.language import formats
from resurs_app.language.catalog import set_language
from resurs_app.presentation.blocks import Column, Heading, Listing
from resurs_app.report.spreadsheets import titled, write_csv, write_xlsx
from resurs_app.tables.options import ReadingOptions
from resurs_app.tables.reader import read_file

LISTING = Listing(
    "Ресурс: a/b",
    [Column("Балка"), Column("low", formats.down), Column("high", formats.up), Column("mean")],
    [
        ["=1+1", 19.99999, 20.00001, np.float64(-1.25)],
        ["a;b,\x07c", 0.1 + 0.7, math.inf, None],
        ["@x", np.int64(3), math.nan, 1e-7],
    ],
)


@pytest.mark.parametrize(
    ("language", "line"), [("en", "'=1+1,19.99,20.01,-1.25"), ("ru", "'=1+1;19,99;20,01;-1,25")]
)
def test_csv_follows_the_language(tmp_path, language, line):
    set_language(language)
    path = tmp_path / "out.csv"
    write_csv(path, LISTING)
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    assert path.read_text("utf-8-sig").splitlines()[1] == line
    assert read_file(path).rows()[1:] == [["a;b, c", 0.8, "∞", None], ["'@x", 3, None, 1e-7]]


def test_xlsx_keeps_text_as_text(tmp_path):
    write_xlsx(tmp_path / "out.xlsx", [LISTING, LISTING])
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book.sheetnames == ["Ресурс a b", "Ресурс a b 2"]
    assert book.active["A2"].data_type == "s"
    assert list(book.active.values)[1:3] == [
        ("=1+1", 19.99, 20.01, -1.25),
        ("a;b, c", 0.8, "∞", None),
    ]


def test_a_sheet_without_a_title_takes_the_heading_above_it(tmp_path):
    bare = replace(LISTING, title="")
    blocks = titled([bare, Heading("Wear rates"), bare, LISTING, bare])
    write_xlsx(tmp_path / "out.xlsx", [block for block in blocks if isinstance(block, Listing)])
    names = openpyxl.load_workbook(tmp_path / "out.xlsx").sheetnames
    assert names == ["Results", "Wear rates", "Ресурс a b", "Wear rates 2"]


def test_text_that_looks_like_an_escape_comes_back_as_it_was(tmp_path):
    path, names = tmp_path / "out.xlsx", [["P_x0041_"], ["_x0041_x000d_"], ["_x005F_"]]
    write_xlsx(path, [Listing("T_x0041_", [Column("tag_x0042_")], names)])
    with zipfile.ZipFile(path) as archive:
        assert any(b">P_x005F_x0041_<" in archive.read(part) for part in archive.namelist())
    table = read_file(path, ReadingOptions(header=1, sheet="T x0041_"))
    assert (table.columns, table.rows()) == (("tag_x0042_",), names)
