"""Timing two things in turns, so that both meet the same load on the machine."""

import statistics
import subprocess
import sys
import time


def seconds(call):
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def in_turns(*calls, rounds=9):
    """Each call's median time, after a round to warm up."""
    times = [[seconds(call) for call in calls] for _ in range(rounds + 1)]
    return [statistics.median(column) for column in zip(*times[1:], strict=True)]


def process(*command, env=None):
    return lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL, env=env)


def peak_megabytes(*command):
    """Through a small process, since a child starts with the peak of the one that forked it."""
    code = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return int(subprocess.check_output([sys.executable, "-c", code, *command])) / 1000
