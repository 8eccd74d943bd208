from itertools import product

import numpy as np
import pytest

from resurs_engine.maintenance import DecisionProcess, NotConverged, solve, wear_process
from tests.engine.maintenance.plants import PUMP


def process_of(transitions, rewards):
    """From arrays by action and state."""
    actions, states = np.shape(rewards)
    moves = np.arange(actions * states).reshape(actions, states)
    return DecisionProcess(np.reshape(transitions, (-1, states)), np.ravel(rewards), moves)


def gain_by_limit(process, policy):
    """The chain that stays put half the time has the same limit, and no period."""
    moves = process.chosen(np.array(policy))
    limit = (np.eye(len(moves)) + process.transitions[moves]) / 2
    for _ in range(30):
        limit = limit @ limit
        limit /= limit.sum(axis=1, keepdims=True)
    return limit @ process.rewards[moves]


def random_process(random, kind):
    states, actions = random.integers(2, 6), random.integers(2, 4)
    weights = random.integers(1, 9, (actions, states, states)).astype(float)
    one = np.eye(states)[random.integers(states, size=(actions, states))]
    rows, columns = np.indices((states, states))
    mask = {
        "dense": 1,
        "sparse": np.maximum(one, random.random(weights.shape) < 0.2),
        "certain": one,
        "periodic": (rows + columns) % 2,
        "closed classes": (rows % 2 == columns % 2) | (rows == 4),
    }.get(kind, one)
    weights *= mask
    # Whole rewards make ties, on which a careless policy iteration goes round in circles.
    rewards = random.integers(-3, 4, (actions, states)).astype(float)
    process = process_of(weights / weights.sum(axis=2, keepdims=True), rewards)
    if kind == "shared moves":
        process.moves[:] = random.integers(actions * states, size=(actions, states))
    process.moves[1:][random.random((actions - 1, states)) < 0.2] = -1
    return process


@pytest.mark.parametrize(
    "kind", ["dense", "sparse", "certain", "periodic", "closed classes", "shared moves"]
)
def test_agrees_with_trying_every_policy(kind):
    random = np.random.default_rng(len(kind))
    for _ in range(40):
        process = random_process(random, kind)
        policies = product(*(np.flatnonzero(column >= 0) for column in process.moves.T))
        best = np.max([gain_by_limit(process, policy) for policy in policies], axis=0)
        for start in (None, np.zeros(len(best), dtype=int)):
            solution = solve(process, start)
            assert solution.gain == pytest.approx(best, abs=1e-9)
            assert gain_by_limit(process, solution.policy) == pytest.approx(best, abs=1e-9)
            low, high = solution.bounds
            assert low - 1e-9 <= best.min() <= best.max() <= high + 1e-9
            assert high - low < 1e-9 or np.ptp(best) > 1e-9


def test_two_states_that_swap_earn_their_mean():
    solution = solve(process_of([[[0.0, 1], [1, 0]]], [[0.0, 10]]))
    assert solution.bounds == pytest.approx((5, 5))


def test_a_large_reward_does_not_lure_into_a_poor_closed_class():
    stay = np.eye(3)
    process = process_of([stay[[1, 1, 2]], stay[[2, 1, 2]]], [[1000.0, 1, 2], [0, 1, 2]])
    solution = solve(process)
    assert solution.policy[0] == 1
    assert solution.gain == pytest.approx([2, 1, 2])


def test_an_unconverged_answer_is_never_returned():
    process = wear_process(PUMP, 0.1, 40)
    with pytest.raises(NotConverged):
        solve(process, start=np.repeat([0, 3], 40), max_iterations=1)
    with pytest.raises(NotConverged):
        solve(process_of([[[1.0]]], [[np.nan]]))
