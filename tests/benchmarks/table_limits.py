"""Time and peak memory of reading large tables, and of refusing those past the limits.

Each file is read by a process of its own, with 2 GB of address space. Needs Linux.
Run: python -m tests.benchmarks.table_limits
"""

import io
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from resurs_app.messages import UserError
from resurs_app.register.cells.values import column_values
from resurs_app.register.columns import labels
from resurs_app.tables.reader import read_file

MEMORY = 2 * 2**30
MB = 2**20


def survey(rows, separator=",", mark="."):
    draw = random.Random(1)
    lines = (
        f"B-{row // 10};{draw.uniform(11, 13):.2f};{draw.uniform(3, 7):.3f}\n"
        for row in range(rows)
    )
    return ("element;pH;W\n" + "".join(lines)).replace(".", mark).replace(";", separator).encode()


def workbook(rows_xml):
    from openpyxl import Workbook

    empty, filled = io.BytesIO(), io.BytesIO()
    Workbook().save(empty)
    sheet = f"<worksheet><sheetData>{rows_xml}</sheetData></worksheet>"
    with zipfile.ZipFile(empty) as old, zipfile.ZipFile(filled, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, sheet if name.endswith("sheet1.xml") else old.read(name))
    return filled.getvalue()


def cells(*values):
    return "<row>" + "".join(f"<c><v>{value}</v></c>" for value in values) + "</row>"


def page(rows, start="<td>"):
    lines = (
        f"<tr>{start}B-{i}</td>{start}{i % 97}.5</td>{start}5</td></tr>\n" for i in range(rows)
    )
    return f"<table><tr><th>element<th>pH<th>W{''.join(lines)}</table>".encode()


def page_with_cell(content):
    return page(3).replace(b"B-1", content)


def far_off_ods():
    gap = '<t:table-cell t:number-columns-repeated="1999"/>'
    cell = '<t:table-cell o:value-type="float" o:value="1"/>'
    rows = f"""<t:table-row>{cell * 3}</t:table-row>
        <t:table-row t:number-rows-repeated="999000">{gap}</t:table-row>
        <t:table-row>{gap}{cell}</t:table-row>"""
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", f"<a><t:table>{rows}</t:table></a>")
        archive.writestr("META-INF/manifest.xml", "")
    return data.getvalue()


def far_off_xls():
    import xlwt

    sheet = (book := xlwt.Workbook()).add_sheet("S")
    for row, column in ((0, 0), (0, 1), (0, 2), (65535, 255)):
        sheet.write(row, column, 1)
    book.save(data := io.BytesIO())
    return data.getvalue()


FILES = {
    "CSV, 20,000 rows": lambda: survey(20_000),
    "CSV, 200,000 rows": lambda: survey(200_000),
    "CSV, 200,000 rows, decimal commas": lambda: survey(200_000, ";", ","),
    "CSV, 1,000,000 rows": lambda: survey(1_000_000),
    "XLSX, 200,000 rows": lambda: workbook("".join(cells(i, i / 7, 5) for i in range(200_000))),
    "HTML, 200,000 rows": lambda: page(200_000),
    "HTML, 200,000 rows, styled cells": lambda: page(200_000, "<td class=xl65>"),
    "HTML, a cell of 10 MB": lambda: page_with_cell(b"word " * 2 * MB),
    "HTML, a cell of 10 MB in tags": lambda: page_with_cell(b"<b>12</b> " * MB),
    "ODS, one far-off cell": far_off_ods,
    "XLS, one far-off cell": far_off_xls,
    "HTML, 1,000,001 rows": lambda: page(1_000_001),
    "HTML, 1,048,576 rows": lambda: page(1_048_576),
    "CSV, 101 MB": lambda: b"1,2\n" * (101 * MB // 4),
    "CSV, 1,000,001 rows": lambda: survey(1_000_001),
    "CSV, 1,000,001 rows of 32 columns": lambda: (b"12," * 31 + b"12\n") * 1_000_001,
    "CSV, 25,000,000 rows": lambda: b"1;2\n" * 25_000_000,
    "CSV, 2,001 columns, 96 MB": lambda: (b"12;" * 2000 + b"12\n") * 16_000,
    "CSV, one line of 99 MB": lambda: b"1," * (99 * MB // 2),
    "XLSX, 101 MB unpacked": lambda: workbook(" " * 101 * MB),
    "XLSX, 1,048,576 rows": lambda: workbook(cells(1) * 1_048_576),
    "XLSX, 2,001 columns": lambda: workbook(cells(*range(2001)) * 1000),
    "Binary, 99 MB": lambda: random.Random(1).randbytes(99 * MB),
}


def measure(path):
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    start, start_cpu = time.perf_counter(), time.process_time()
    try:
        table = read_file(path)
        labels(table, 0), column_values(table, 1), column_values(table, 2)
        outcome = "read"
    except UserError as error:
        outcome = error.message.code
    status = Path("/proc/self/status").read_text()
    peak = int(status.split("VmHWM:")[1].split()[0]) // 1024
    wall, cpu = time.perf_counter() - start, time.process_time() - start_cpu
    print(f"{outcome:18}{wall:6.2f} s{cpu:6.2f} s CPU{peak:6} MB")


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table"
        for name, make in FILES.items():
            path.write_bytes(make())
            print(f"{name:38}", end="", flush=True)
            environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
            subprocess.run([sys.executable, __file__, path], check=True, env=environment)


if __name__ == "__main__":
    measure(Path(sys.argv[1])) if sys.argv[1:] else main()
