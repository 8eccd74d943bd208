import pytest
from hypothesis import given
from hypothesis import strategies as st
from reportlab.pdfbase.ttfonts import TTFont

from resurs_app.charts.lettering import Font

FONT = Font(9)


@pytest.mark.parametrize("bold", [False, True])
def test_widths_agree_with_reportlab(bold):
    font, text = Font(9, bold), "Опора №3 Wall σ² ґанок"
    expected = TTFont("peer", str(font.file)).stringWidth(text, 9)
    assert font.width(text) == pytest.approx(expected, rel=1e-3)


@given(st.text("Wi ж.\n", max_size=200), st.floats(15, 300))
def test_wrapping_loses_nothing_and_stays_within_the_width(text, width):
    lines = FONT.wrap(text, width)
    assert "".join("".join(lines).split()) == "".join(text.split())
    assert max(map(FONT.width, lines)) <= width + 1e-5


def test_words_and_no_break_spaces_stay_whole():
    assert FONT.wrap("at least 90\xa0% sure", FONT.width("at least 90")) == [
        "at least",
        "90\xa0% sure",
    ]


def test_elided_names_keep_the_end_that_tells_them_apart():
    text = FONT.elide("Longitudinal beam of the northern span 17", 100)
    assert text.startswith("Longit")
    assert text.endswith(" 17")
    assert FONT.width(text) <= 100


def test_what_the_font_lacks_is_marked():
    assert FONT.printable("и\u0306\t漢\u200b") == "й ⟦6F22⟧"
