import openpyxl
import pytest


@pytest.fixture
def book(tmp_path):
    def write(**sheets):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for name, text in sheets.items():
            sheet = workbook.create_sheet(name)
            for row in text.split("|"):
                sheet.append(row.split(";"))
        workbook.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return write
