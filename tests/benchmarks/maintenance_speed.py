"""Solving a pump's 400-state process, beside pymdptoolbox's relative value iteration to 1e-6.

python -m tests.benchmarks.maintenance_speed
"""

import copy
import time
import timeit

import numpy as np
from mdptoolbox.mdp import RelativeValueIteration

from resurs_engine.maintenance import solve, wear_process
from tests.engine.maintenance.plants import PUMP


def pump_solvers(period=0.1):
    """For each library, a call that solves the same ready-built process and returns its gain."""
    process = wear_process(PUMP, period, 200)
    # The peer wants three actions in every state, so a failed pump has its last one twice.
    moves = np.hstack([process.moves[:3, :200], process.moves[[3, 4, 4], 200:]])
    transitions = process.transitions[moves]
    transitions /= transitions.sum(axis=2, keepdims=True)
    unsolved = RelativeValueIteration(transitions, process.rewards[moves].T, 1e-6, 100_000)

    def iterate():
        peer = copy.copy(unsolved)
        peer.run()
        return peer.average_reward

    return {"Resurs": lambda: solve(process).gain[0], "pymdptoolbox": iterate}


def processor_seconds(call):
    return timeit.timeit(call, timer=time.process_time, number=1)


def main():
    for period in (0.07, 0.1, 0.2, 0.8):
        ours, peer = pump_solvers(period).values()
        # Taking turns gives both the same share of any other load on the machine.
        turns = [[processor_seconds(call) for call in (ours, peer)] for _ in range(50)]
        fast, slow = 1000 * np.min(turns, axis=0)
        print(
            f"period {period}: {fast:.2f} ms against {slow:.2f} ms, {slow / fast:.1f} times;",
            f"gain {ours():.6f} against {peer():.6f}",
        )


if __name__ == "__main__":
    main()
