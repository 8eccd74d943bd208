"""How large a chart wants to be, in points."""

from resurs_app.presentation.chart import Bars, Chart, Panel

PIXELS_PER_POINT = 96 / 72
WIDTH = 490.0
_LEAST, _LEAST_FOR_BARS, _MOST = 245.0, 150.0, 640.0
_AROUND_PANELS = 55.0
_PANEL = 135.0
_ROW, _DIAGRAM_ROW = 13.0, 32.0


def natural_height(chart: Chart) -> float:
    """Room for every panel and every named row, within one page."""
    if chart.panels and (rows := chart.panels[0].y).hidden:
        return min(_DIAGRAM_ROW * ((rows.limits[0] or 0) + 1), _MOST)
    height = _AROUND_PANELS + sum(map(panel_height, chart.panels))
    # A few bars stretched over the usual height would look clumsy.
    least = _LEAST_FOR_BARS if all(map(_rows, chart.panels)) else _LEAST
    return min(max(height, least), _MOST)


def panel_height(panel: Panel) -> float:
    rows = _rows(panel)
    return min(_ROW * (rows + 4), _MOST) if rows else _PANEL


def _rows(panel: Panel) -> int:
    return len(panel.y.ticks) if any(isinstance(mark, Bars) for mark in panel.marks) else 0
