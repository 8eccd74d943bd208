import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from resurs_app.presentation.blocks import Column, Formula, Heading, Listing, Text
from resurs_app.presentation.chart import Axis, Chart, Panel
from resurs_app.presentation.document import Document, Section
from resurs_app.report import style
from resurs_app.report.content import report_parts
from resurs_app.report.strips import Words, paginate
from resurs_app.report.tables import table
from resurs_engine.progress import silent

CHART = Chart("Caption", [Panel(Axis(), Axis(), [])])


def pages(working, charts=()):
    section = Section("Name", "Method", "Answer", working=working, charts=charts)
    parts = report_parts(Document("Title", [], [section]), silent)
    return [page for part in parts for page in paginate(part, style.HEIGHT)]


def words(strips):
    return [item for strip in strips for item in strip.items if isinstance(item, Words)]


@pytest.mark.parametrize("lines", range(25, 45))
def test_wherever_the_page_ends_headings_and_the_signature_keep_company(lines):
    listing = Listing("Caption", [Column("Caption")], [[1.0], [2.0], [3.0]])
    filler = [Formula("x = 1")] * lines
    for working, charts in (
        (filler, []),
        ([*filler, Heading("Caption"), Text("Some words."), listing], []),
        (filler, [CHART]),
    ):
        laid = [[strip for _, strip in page] for page in pages(working, charts)]
        assert all(page[-1].chart or words(page)[-1].text != "Caption" for page in laid)
        last = [word.text for word in words(laid[0]) if word.text]
        assert last[-3:] == ["Inspector", "Signature", "Date"]
        assert len(last) > 3


cells = st.none() | st.floats() | st.text("Wi ж\n", max_size=40) | st.just("long " * 300)
titles = st.text("Wi ж", max_size=60)


@st.composite
def listings(draw):
    columns = draw(st.lists(st.builds(Column, titles), max_size=draw(st.sampled_from([2, 12]))))
    row = st.lists(cells, min_size=len(columns), max_size=len(columns))
    return Listing(
        draw(titles), columns, draw(st.lists(row, max_size=3)) * draw(st.sampled_from([1, 11]))
    )


@settings(max_examples=40)
@given(st.lists(listings() | st.builds(Text, titles), max_size=4), st.integers(0, 3))
def test_nothing_leaves_the_text_area_and_pages_are_well_filled(working, charts):
    laid = pages(working, [CHART] * charts)
    ends = [page[-1][0] + page[-1][1].height for page in laid]
    assert max(ends) <= style.HEIGHT + 1e-6
    # The conclusion, the results and the appendix each end where they end.
    assert sum(end <= 0.5 * style.HEIGHT for end in ends) <= 3
    for word in words(strip for page in laid for _, strip in page):
        assert 0 <= word.x <= style.WIDTH - word.font.width(word.text) + 1e-3


def test_numbers_align_right_and_text_left():
    rows = [["Pump", 5.0, "1 … 2"], ["Compressor", 1250.5, "10 … 200"]]
    listing = Listing("", [Column("Unit"), Column("Cost"), Column("Life")], rows)
    shown = words(table(listing, silent))
    assert len({word.x for word in shown[0::3]}) == 1
    for column in (shown[1::3], shown[2::3]):
        assert len({round(word.x + word.font.width(word.text), 3) for word in column}) == 1
