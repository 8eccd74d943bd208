"""Average-reward Markov decision processes, by Howard's multichain policy iteration.

A policy with transitions P and rewards r has a gain g and a bias v with g = Pg and
g + v = r + Pv. They are solved for directly, so periodic chains need no care. A state changes its
action for a greater Pg or, where no state can, for a greater r + Pv among the equals. When none
changes, the policy is optimal from every state.
"""

from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.progress import Progress, silent
from resurs_engine.results import Result

_ROUNDING = 1e-12
# Solving for the gain of a nearly closed class loses more digits than one sum does.
_GAIN_ROUNDING = 1e-9
# About the cost of two evaluations; a greedy first policy needs five or more.
_WARM_UP_SWEEPS = 32
# A chain that soon forgets its start needs fewer: its values then all grow alike.
_SETTLED = 0.005


class NotConverged(ArithmeticError):
    """Rounding errors or the iteration limit kept the solver from proving a policy optimal."""


@dataclass(frozen=True, eq=False)
class DecisionProcess:
    """A process as a list of moves, which states may share.

    Move m pays `rewards[m]` and leads to state s with probability `transitions[m, s]`.
    Action a in state s is the move `moves[a, s]`, or -1 where it is not allowed.
    A renewal is one move from every state; sharing it makes the linear systems small.
    """

    transitions: Floats
    rewards: Floats
    moves: Ints

    def by_action(self, per_move: Floats) -> Floats:
        """A value of each move laid out by action and state, -inf where there is no move."""
        return np.append(per_move, -np.inf)[self.moves]

    def chosen(self, policy: Ints) -> Ints:
        """The move that `policy` makes in each state."""
        return self.moves[policy, np.arange(len(policy))]

    def by_move(self, policy: Ints, per_state: Floats) -> Floats:
        """An amount for each state, added up by the move that `policy` makes there."""
        return np.asarray(np.bincount(self.chosen(policy), per_state, len(self.rewards)), float)


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Result):
    """`policy`, `gain` and `bias` are by state; `values` is r + Pv by action and state.

    `bounds` are min(Uv − v) and max(Uv − v). They enclose the optimal gain of every state, and
    meet unless that gain depends on the starting state.
    """

    _shown = ("gain", "bounds")

    policy: Ints
    gain: Floats
    bias: Floats
    values: Floats
    bounds: tuple[float, float]


def solve(
    process: DecisionProcess,
    start: Ints | None = None,
    max_iterations: int = 500,
    progress: Progress = silent,
) -> Solution:
    """The policy of greatest long-run reward per step, improving on `start` if that is given.

    >>> swap = DecisionProcess(np.eye(2)[::-1], np.array([0.0, 10]), np.array([[0, 1]]))
    >>> solve(swap).gain.tolist()
    [5.0, 5.0]
    """
    policy = _first_policy(process) if start is None else start
    for iteration in range(max_iterations):
        progress(iteration / (iteration + 4))
        gain, bias = evaluate(process, policy)
        values = process.by_action(process.rewards + process.transitions @ bias)
        better = _improved(process, policy, gain, bias, values)
        if np.array_equal(better, policy):
            change = values.max(axis=0) - bias
            low, high = min(change.min(), gain.min()), max(change.max(), gain.max())
            if not np.isfinite([low, high]).all():
                break
            return Solution(policy, gain, bias, values, (float(low), float(high)))
        policy = better
    raise NotConverged


def evaluate(process: DecisionProcess, policy: Ints) -> tuple[Floats, Floats]:
    """The gain and the bias of a policy, by state."""
    used, place, chain = _chain_of_moves(process, policy)
    rewards = process.rewards[used]
    always_reached = np.flatnonzero(chain.min(axis=0) > 0)
    if always_reached.size:
        gain, bias = _evaluate_one_class(chain, rewards, int(always_reached[0]))
    else:
        gain, bias = _evaluate_classes(chain, rewards)
    return gain[place], bias[place]


def occupancy(process: DecisionProcess, policy: Ints) -> Floats:
    """The long-run share of each state, under a policy with one closed class."""
    used, _, chain = _chain_of_moves(process, policy)
    first = np.eye(1, len(used))[0]
    shares = np.maximum(_linear_solve(_pinned(chain, 0).T, first), 0)
    result: Floats = shares @ process.transitions[used] / shares.sum()
    return result


def _first_policy(process: DecisionProcess) -> Ints:
    """A nearly optimal policy, from a little value iteration."""
    values = process.by_action(process.rewards)
    best = values.max(axis=0)
    first_spread = np.ptp(best)
    per_move = np.append(process.rewards, -np.inf)
    for sweep in range(_WARM_UP_SWEEPS):
        np.add(process.rewards, process.transitions @ best, out=per_move[:-1])
        values = per_move.take(process.moves)
        before, best = best, values.max(axis=0)
        if sweep % 2 and np.ptp(best - before) <= _SETTLED * first_spread:
            break
    policy: Ints = values.argmax(axis=0)
    return policy


def _improved(
    process: DecisionProcess, policy: Ints, gain: Floats, bias: Floats, values: Floats
) -> Ints:
    size = np.abs(process.rewards[process.chosen(policy)]).max()
    if np.ptp(gain) > 0:
        gains = process.by_action(process.transitions @ gain)
        margin = _GAIN_ROUNDING * size
        better = _switched(policy, gains, margin)
        if not np.array_equal(better, policy):
            return better
        values = np.where(gains >= gains.max(axis=0) - margin, values, -np.inf)
    # State by state: the vast bias of a state of ruin must not hide a choice elsewhere.
    return _switched(policy, values, _ROUNDING * (size + np.abs(bias)))


def _switched(policy: Ints, values: Floats, margin: Floats | float) -> Ints:
    """Keeping the present action on a tie is what makes the iteration end."""
    present = values[policy, np.arange(len(policy))]
    return np.where(values.max(axis=0) > present + margin, values.argmax(axis=0), policy)


def _chain_of_moves(process: DecisionProcess, policy: Ints) -> tuple[Ints, Ints, Floats]:
    """The moves a policy uses, each state's place among them, and the chain from move to move."""
    used, first, place, counts = np.unique(
        process.chosen(policy), return_index=True, return_inverse=True, return_counts=True
    )
    rows = process.transitions[used]
    chain = rows.take(first, axis=1)
    shared = np.flatnonzero(counts > 1)
    chain[:, shared] = rows @ (place[:, None] == shared).astype(float)
    return used, place, chain


def _evaluate_one_class(chain: Floats, rewards: Floats, pin: int) -> tuple[Floats, Floats]:
    bias = _linear_solve(_pinned(chain, pin), rewards)
    gain = np.full(len(bias), bias[pin])
    bias[pin] = 0
    return gain, bias


def _evaluate_classes(chain: Floats, rewards: Floats) -> tuple[Floats, Floats]:
    gain, bias = np.zeros((2, len(chain)))
    reach = _reach(chain)
    recurrent = ~(reach & ~reach.T).any(axis=1)
    leaders = np.unique(reach[recurrent].argmax(axis=1))
    for leader in leaders:
        members = reach[leader]
        within = chain[np.ix_(members, members)]
        gain[members], bias[members] = _evaluate_one_class(within, rewards[members], 0)
    passing = ~recurrent
    if passing.any():
        leaving = chain[passing]
        system = np.eye(len(leaving)) - leaving[:, passing]
        alone = len(leaders) == 1
        gain[passing] = gain[leaders[0]] if alone else _linear_solve(system, leaving @ gain)
        bias[passing] = _linear_solve(system, (rewards - gain)[passing] + leaving @ bias)
    return gain, bias


def _reach(chain: Floats) -> Bools:
    """Whether each state can lead to each other one, in any number of steps."""
    reach: Bools = (chain > 0) | np.eye(len(chain), dtype=bool)
    while True:
        paths = reach.astype(np.float32)
        further = paths @ paths > 0
        if np.array_equal(further, reach):
            return reach
        reach = further


def _pinned(chain: Floats, pin: int) -> Floats:
    """I − P with the column of the state whose bias is 0 given over to the gain."""
    system = -chain
    system.flat[:: len(chain) + 1] += 1
    system[:, pin] = 1
    return system


def _linear_solve(system: Floats, right: Floats) -> Floats:
    try:
        return np.asarray(np.linalg.solve(system, right), dtype=float)
    except np.linalg.LinAlgError as error:
        raise NotConverged from error
