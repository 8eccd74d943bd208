"""The window on a survey of 200,000 rows and on a tenth of it: time, memory and stalls.

    python -m tests.benchmarks.large_survey

Each size runs in a process of its own, which imports the file, computes it and scrolls through it.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from tests.benchmarks.surveys import ANALYSIS, write_survey


def measure(table):
    from PySide6.QtCore import QEventLoop, QTimer
    from PySide6.QtWidgets import QApplication

    from resurs_app.gui.application import start_window

    def wait(condition):
        while not condition():
            application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)

    def accept_when_read():
        dialog = application.activeModalWidget()
        if dialog and not dialog.busy:
            dialog.accept()

    application = QApplication([])
    window = start_window(None, "en")
    page = window.tabs.show_method("interval")
    page.bar.add_example("concrete")
    wait(lambda: page.result.current)
    page.bar.replace(ANALYSIS)
    beats = [time.perf_counter()]
    heart = QTimer(interval=10)
    heart.timeout.connect(lambda: beats.append(time.perf_counter()))
    heart.timeout.connect(accept_when_read)
    heart.start()
    page.import_table(table)
    grid = page.form.editors["data"].grid

    def scroll():
        bar = grid.verticalScrollBar()
        bar.setValue((bar.value() + bar.maximum() // 7) % max(bar.maximum(), 1))

    scroller = QTimer(interval=100)
    scroller.timeout.connect(scroll)
    scroller.start()
    wait(lambda: page.result.current and page.result.survey.elements.currentIndex().isValid())
    beats.append(time.perf_counter())
    stall = max(later - earlier for earlier, later in pairwise(beats))
    print(beats[-1] - beats[0], resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000, stall)
    window.session.history.setClean()
    window.close()


def main():
    figures = []
    with tempfile.TemporaryDirectory() as folder:
        environment = {"QT_QPA_PLATFORM": "offscreen", **os.environ, "RESURS_HOME": folder}
        for elements in (2000, 20_000):
            call = [sys.executable, "-m", __spec__.name, write_survey(Path(folder), elements)[0]]
            printed = subprocess.check_output(call, env=environment)
            figures.append([float(word) for word in printed.split()])
            seconds, megabytes, stall = figures[-1]
            print(f"{10 * elements} rows: {seconds:.2f} s, {megabytes:.0f} MB, stall {stall:.2f} s")
    small, large = figures
    print(f"ten times the rows: {large[0] / small[0]:.1f} times the time,", end=" ")
    print(f"{large[1] / small[1]:.1f} times the memory")


if __name__ == "__main__":
    measure(Path(sys.argv[1])) if sys.argv[1:] else main()
