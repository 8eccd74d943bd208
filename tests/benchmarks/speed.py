"""Each speed target, with Resurs and its yardstick timed side by side in one run.

    python -m tests.benchmarks.speed

The peers come with the `bench` extra. The forecast needs the battery fleet of ../shared.
"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from mpmath import iv

from resurs_app.project.examples import example_path
from resurs_engine.arithmetic import Interval
from resurs_engine.forecast import ForecastInputs, forecast_fleet, forecast_life
from resurs_engine.interval import IntervalInputs, IntervalParameter, interval_survey
from tests.benchmarks.forecast_backtest import as_fleet, failure_time, load
from tests.benchmarks.surveys import write_log, write_samples, write_survey
from tests.benchmarks.timing import in_turns, peak_megabytes, process

BATTERIES = Path(__file__).resolve().parents[3] / "shared" / "data" / "deg_battery_baumhofer.csv"
OUR_WINDOW = """
import os
from PySide6.QtWidgets import QApplication
from resurs_app.cli import main
def first_paint(application):
    application.processEvents()
    (window,) = (widget for widget in application.topLevelWidgets() if widget.isVisible())
    window.grab()
    os._exit(not window.tabs.overview.start.isVisible())
QApplication.exec = first_paint
main([])
"""
BARE_WINDOW = """
import os
from PySide6.QtWidgets import QApplication
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
application = QApplication([])
canvas = FigureCanvasQTAgg(Figure())
canvas.figure.add_subplot().plot([0, 1])
canvas.show()
application.processEvents()
canvas.grab()
os._exit(0)
"""
IMPORTS = process(sys.executable, "-c", "import numpy, scipy.special, scipy.linalg")


def start_up(folder):
    return in_turns(*(process(sys.executable, "-c", code) for code in (OUR_WINDOW, BARE_WINDOW)))


def edit(folder):
    from PySide6.QtWidgets import QApplication

    from resurs_app.gui.application import start_window

    application = QApplication([])
    window = start_window(None, "en")
    page = window.tabs.show_method("interval")
    cells = page.form.editors["parameters"].grid.cells
    page.bar.add_example("concrete")
    readings = iter(np.linspace(6, 6.5, 100))

    def edit_and_redraw():
        cells.setData(cells.index(1, 5), f"4.82 - {next(readings):.3f}")
        while not page.result.current:
            application.processEvents()
            time.sleep(0.0005)
        application.processEvents()
        page.result.chart_view.repaint()

    def bare_redraw():
        page.result.chart_view.canvas.drawing.canvas.draw()

    times = in_turns(edit_and_redraw, bare_redraw, rounds=30)
    window.session.history.setClean()
    window.close()
    return times


def run_json(project, rounds=9):
    command = sys.executable, "-m", "resurs_app", "run", project, "--json"
    print(f"{project.name}: {peak_megabytes(*command):.0f} MB at the peak")
    return in_turns(process(*command), IMPORTS, rounds=rounds)


def interval_engine(folder):
    now = np.sort(np.random.default_rng(0).uniform([[11.5], [4]], [[12.3], [6.5]], (10_000, 2, 2)))
    ph = IntervalParameter("pH", (12.4, 12.6), Interval(*now[:, 0].T), lower_limit=10.5)
    w = IntervalParameter("W", (2.48, 3.31), Interval(*now[:, 1].T), upper_limit=7)
    ph_margin, w_margin = iv.mpf([12.4, 12.6]) - 10.5, 7 - iv.mpf([2.48, 3.31])

    def ours():
        return interval_survey(IntervalInputs(12, [ph, w])).life.lo

    def peer():
        """The index's life and each parameter's own, which the safe life needs."""
        lives = []
        for ph_now, w_now in now.tolist():
            own = (iv.mpf(ph_now) - 10.5) / ph_margin, (7 - iv.mpf(w_now)) / w_margin
            lives.append([12 / (1 / ratio - 1) for ratio in (iv.sqrt(own[0] * own[1]), *own)])
        return lives

    assert np.allclose(ours(), [float(lives[0].a) for lives in peer()], rtol=1e-12)
    return in_turns(ours, peer, rounds=3)


def weibull(folder):
    from tests.benchmarks.peers import weibull_fits

    ours, *peers = in_turns(*weibull_fits())
    return ours, min(peers)


def forecast(folder):
    from tests.benchmarks.peers import forecasts

    return in_turns(*forecasts(BATTERIES, lower_limit=1.48))


def whole_fleet(folder):
    inputs = battery_inputs()
    one = replace(inputs, unit=inputs.fleet.unit[0], straighten=False)
    return in_turns(lambda: forecast_fleet(inputs), lambda: forecast_life(one), rounds=5)


def battery_inputs():
    paths = load(BATTERIES)
    until = 0.7 * min(failure_time(path, "lower", 1.48) for path in paths)
    return ForecastInputs(as_fleet(paths), until=until, lower_limit=1.48, straighten=True)


def busy_forecast(folder):
    command = sys.executable, "-m", "resurs_app", "run", example_path("crack-fleet"), "--json"
    plain = {key: value for key, value in os.environ.items() if not key.endswith("_THREADS")}
    single = {**plain, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    loads = [
        subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(os.cpu_count())
    ]
    try:
        return in_turns(process(*command, env=plain), process(*command, env=single), rounds=5)
    finally:
        for busy in loads:
            busy.kill()
            busy.wait()


def decision_process(period):
    from tests.benchmarks.peers import pump_solvers

    return in_turns(*pump_solvers(period), rounds=50)


# The work, how it is timed, and the most that our time may be as a multiple of the yardstick's.
TARGETS = [
    ("start-up / bare window with a canvas", start_up, 1.3),
    ("edit to redrawn result / bare redraw", edit, 2),
    ("run --json, small / imports", lambda folder: run_json(example_path("concrete")), 1.5),
    ("run --json, 200,000 rows / imports", lambda f: run_json(write_survey(f, 20_000)[1]), 6),
    ("20,000 pooled trends / imports", lambda f: run_json(write_log(f, 20_000)[1], 3), 12),
    ("20,000 gamma lives / imports", lambda f: run_json(write_samples(f, 20_000)[1], 3), 25),
    ("10,000 interval lives / mpmath.iv", interval_engine, 1 / 50),
    ("Weibull fit / fastest peer", weibull, 1 / 10),
    ("battery forecast / SurPyval", forecast, 1 / 5),
    ("48 forecasts / one", whole_fleet, 3),
    ("busy forecast / one BLAS thread", busy_forecast, 1.2),
    ("process at period 0.1 / pymdptoolbox", lambda folder: decision_process(0.1), 1 / 3),
    ("process at period 0.8 / pymdptoolbox", lambda folder: decision_process(0.8), 1),
]


def as_ratio(ratio, target):
    return f"{ratio:.2f} times" if target >= 1 else f"{1 / ratio:.1f} times faster"


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["RESURS_HOME"] = folder
        for name, measure, target in TARGETS:
            if sys.argv[1:] and not any(word in name for word in sys.argv[1:]):
                continue
            try:
                ours, theirs = measure(Path(folder))
            except (ImportError, FileNotFoundError) as absent:
                print(f"{name:38} skipped: {absent}")
                continue
            verdict = "met" if ours / theirs <= target else "MISSED"
            print(
                f"{name:38} {1000 * ours:7.1f} ms / {1000 * theirs:7.1f} ms = "
                f"{as_ratio(ours / theirs, target)}; target {as_ratio(target, target)}: {verdict}"
            )


if __name__ == "__main__":
    main()
