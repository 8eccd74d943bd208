from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

from resurs_app.charts.export import save_chart
from resurs_app.messages import UserError
from resurs_app.presentation.chart import Axis, Band, Chart, Line, Panel, Paths, Points

TITLE = "Опора №3 <b>$x$ & ґанок"
CHART = Chart(TITLE, [Panel(Axis("Время"), Axis("Wall"), [Line([0, 1], [1, 2], "Trend")])])


def test_a_pdf_is_vectors_with_selectable_text(tmp_path):
    save_chart(CHART, tmp_path / "chart.PDF")
    (page,) = PdfReader(tmp_path / "chart.PDF").pages
    assert TITLE in page.extract_text()
    assert not page.images


def test_an_svg_keeps_its_text(tmp_path):
    save_chart(CHART, tmp_path / "chart.svg")
    assert {TITLE, "Время"} <= set(ElementTree.parse(tmp_path / "chart.svg").getroot().itertext())


def test_a_png_is_on_white_and_fit_to_print(tmp_path):
    save_chart(CHART, tmp_path / "chart.png")
    with Image.open(tmp_path / "chart.png") as image:
        assert image.width > 1500
        assert image.getpixel((0, 0)) == (255, 255, 255, 255)


@pytest.mark.parametrize(
    ("name", "code"), [("chart.doc", "unknown_chart_format"), ("absent/chart.pdf", "cannot_write")]
)
def test_a_path_that_will_not_do_is_explained(tmp_path, name, code):
    with pytest.raises(UserError) as raised:
        save_chart(CHART, tmp_path / name)
    assert raised.value.message.code == code
    assert not list(tmp_path.iterdir())


def test_large_data_makes_a_small_file(tmp_path):
    random = np.random.default_rng(3)
    x, y = np.linspace(0, 99, 300_000), random.normal(size=300_000)
    paths = [(np.arange(100.0), walk) for walk in random.normal(size=(3000, 100)).cumsum(axis=1)]
    marks = [Points(x, y), Line(x, y), Band(x, y - 1, y + 1), Paths(paths)]
    save_chart(Chart("Large", [Panel(Axis(), Axis(), marks)]), tmp_path / "large.pdf")
    assert (tmp_path / "large.pdf").stat().st_size < 400_000
