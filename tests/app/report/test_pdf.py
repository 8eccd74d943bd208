import io
import re
from dataclasses import replace

import pytest
from PIL import Image
from pypdf import PdfReader

from resurs_app import __version__
from resurs_app.messages import UserError
from resurs_app.presentation.blocks import Column, Formula, Heading, Listing, Text
from resurs_app.presentation.chart import Axis, Chart, Line, Panel
from resurs_app.presentation.document import Document, Section
from resurs_app.report.pdf import write_report
from resurs_engine.progress import Cancelled

TITLE = "Опора №3 <b>$x$ & ґанок"
CHART = Chart("Wall loss", [Panel(Axis("Время, лет"), Axis(), [Line([0, 1], [0, 1], "Trend")])])
SECTION = Section(
    "Pipe",
    "Gamma-percent life",
    "At least 7 years.",
    warnings=["Few readings."],
    inputs=[Listing("Readings", [Column("Age"), Column("Wall")], [[1.5, 11.25]])],
    assumptions=["Steady wear."],
    charts=[CHART],
    working=[
        Heading("Rate"),
        Formula("v = σ² / 2"),
        Text("So."),
        Listing("Lives", [Column("T")], []),
    ],
    seed=123456,
)
PLAIN = Section("Beam", "Interval life", "At least 2 years.")
DOCUMENT = Document(TITLE, [("Place", "Yard")], [PLAIN], "Inspector's name")


@pytest.fixture
def pages(tmp_path):
    def written(**changes):
        write_report(replace(DOCUMENT, **changes), tmp_path / "report.pdf")
        return [page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages]

    return written


def picture(kind, mode="RGB"):
    stream = io.BytesIO()
    Image.new(mode, (300, 100)).save(stream, kind)
    return stream.getvalue()


def test_the_parts_come_in_order(pages):
    failed = Section("Pump", "Upkeep", "Enter three periods.", failed=True)
    text = "".join(pages(sections=[SECTION, failed], organisation="Works", conclusion="Repair."))
    position = 0
    for part in (
        *("Works", TITLE, "Yard", "Conclusion", "At least 7 years.", "Few readings.", "2. Pump"),
        *("No result: Enter", "Wall loss", "Repair.", "Inspector's name", "Signature", "Date"),
        *("Appendix", "Random seed: 123456", "11.25"),
        *("Steady wear.", "v = σ² / 2", "Lives"),
    ):
        position = text.index(part, position)
    assert "Время, лет" in text


def test_every_page_is_a4_with_its_number_and_the_version(pages, tmp_path):
    texts = pages(sections=[SECTION, replace(SECTION, seed=0, charts=[replace(CHART)])])
    assert len(texts) > 1
    for number, text in enumerate(texts, 1):
        assert f"Page {number} of {len(texts)}" in text
        assert f"Resurs {__version__}" in text
    assert "seed" not in "".join(texts).partition("Appendix")[0]
    reader = PdfReader(tmp_path / "report.pdf")
    assert [round(side * 25.4 / 72) for side in reader.pages[0].mediabox[2:]] == [210, 297]
    assert not any(page.images for page in reader.pages)
    assert reader.metadata.title == TITLE
    assert [entry.title for entry in reader.outline] == [
        "Conclusion",
        "2. Pipe",
        "Appendix: inputs, assumptions and working",
    ]


def test_the_first_page_stands_alone_and_the_appendix_can_be_left_out(pages):
    (first,) = pages(sections=[SECTION], appendix=False)
    assert all(words in first for words in (SECTION.answer, "Signature"))
    assert "11.25" not in first


def test_names_that_cannot_be_printed_stay_apart_and_are_warned_of(pages):
    first = pages(sections=[replace(PLAIN, name="梁"), replace(PLAIN, name="柱")])[0]
    assert all(words in first for words in ("⟦6881⟧", "⟦67F1⟧", "cannot be printed"))


@pytest.mark.parametrize("name", ["Щ" * 200, "Щи & <i> " * 22])
def test_long_names_come_out_whole(pages, name):
    listing = Listing(name, [Column(name)], [[name]])
    section = replace(PLAIN, name=name, working=[listing])
    text = "".join(pages(title="", sections=[section], inspector=name, details=[("Object", name)]))
    assert "".join(text.split()).count("".join(name.split())) == 7


def test_a_huge_cell_and_a_long_conclusion_come_out_whole(pages):
    cell, conclusion = (" ".join(f"{mark}{n}" for n in range(2000)) for mark in "ΩΨ")
    listing = Listing("Notes", [Column("Note"), Column("Value")], [[cell, 1.0]])
    text = " ".join(pages(sections=[replace(PLAIN, working=[listing])], conclusion=conclusion))
    assert re.findall(r"[ΩΨ]\d+", text) == conclusion.split() + cell.split()


@pytest.mark.parametrize(("note", "most_pages"), [("", 6), ("Seen from below. " * 4, 13)])
def test_a_long_table_keeps_its_order_and_repeats_its_header(pages, note, most_pages):
    rows = [[f"Beam-{n}", n / 8, note] for n in range(500)]
    listing = Listing("Lives", [Column("Element"), Column("Life"), Column("Note")], rows)
    texts = pages(sections=[replace(PLAIN, working=[listing])])[1:]
    assert re.findall(r"Beam-\d+", " ".join(texts)) == [row[0] for row in rows]
    assert all("Element" in text for text in texts)
    assert all("Lives (continued)" in text for text in texts[1:])
    assert len(texts) <= most_pages


def test_a_wide_table_is_split_with_its_first_column_repeated(pages):
    columns = [Column("Element"), *(Column(f"Parameter {n}") for n in range(49))]
    listing = Listing("Survey", columns, [["Girder", *(1001.0 + n for n in range(49))]])
    text = " ".join(pages(sections=[replace(PLAIN, working=[listing])]))
    assert re.findall(r"10\d\d", text) == [str(1001 + n) for n in range(49)]
    assert text.count("Girder") == text.count("Survey (part") > 1


def test_text_wraps_before_a_table_is_split(pages):
    listing = Listing("Survey", [Column(name) for name in "ABCDEFGH"], [["one two three four"] * 8])
    text = " ".join(pages(sections=[replace(PLAIN, working=[listing])]))
    assert (text.count("four"), text.count("Survey (part")) == (8, 0)


@pytest.mark.parametrize(
    "logo", [picture("PNG", "P"), picture("JPEG", "CMYK")], ids=["png", "jpeg"]
)
def test_the_logo_is_on_the_first_page(pages, tmp_path, logo):
    pages(logo=logo)
    assert len(PdfReader(tmp_path / "report.pdf").pages[0].images) == 1


@pytest.mark.parametrize("logo", [b"", b"text", picture("PNG")[:60]], ids=["empty", "text", "cut"])
def test_an_unreadable_logo_is_explained(pages, logo):
    with pytest.raises(UserError, match="logo cannot be read"):
        pages(logo=logo)


def test_cancelling_or_a_protected_file_harms_no_earlier_report(tmp_path):
    def cancel(share):
        if share > 0.6:
            raise Cancelled

    path = tmp_path / "report.pdf"
    path.write_bytes(b"earlier")
    with pytest.raises(Cancelled):
        write_report(DOCUMENT, path, cancel)
    path.chmod(0o444)
    with pytest.raises(UserError, match="protected"):
        write_report(DOCUMENT, path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"earlier"]


def test_progress_only_rises(tmp_path):
    shares = []
    write_report(replace(DOCUMENT, sections=[SECTION] * 2), tmp_path / "report.pdf", shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1
