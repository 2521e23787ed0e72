#!/usr/bin/python3
"""Solves a game from Python, and prints the outcome as JSON. Neither imports nor making a payoff matrix is timed."""
import argparse
import functools
import importlib
import json
import subprocess
import sys
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
TOLERANCE = 1e-8


@functools.cache
def optimize() -> Any:
    """Its import takes as long as a hundred small solves, and would leave them few repetitions."""
    return importlib.import_module("scipy.optimize")


def outcome_of(result: Any, start: float) -> dict[str, Any]:
    """The clock runs until both strategies are Python objects, as a C++ caller gets its own."""
    actions = sum(min(len(player.actions), len(player.probabilities)) for player in result.players)
    return {"seconds": time.perf_counter() - start, "actions": actions,
            **{key: getattr(result, key) for key in ("status", "value", "lower_bound", "upper_bound", "scale")}}


def bundled(game: dict[str, Any], limit: float) -> dict[str, Any]:
    import duelfield
    duelfield.games()  # The C++ methods also load their plugins before the clock starts.
    start = time.perf_counter()
    return outcome_of(duelfield.solve(game, time_limit=limit), start)


def ranking_payoff(game: dict[str, Any]) -> Array:
    """Coordinate item * n + position is 1 if the item stands there."""
    chances = np.array(game["probabilities"], float)
    positions = np.arange(len(chances))
    return np.kron(np.diag(chances / chances.sum()), np.sign(positions - positions[:, None]))


def best_ranking(objective: Array) -> Array:
    size = round(len(objective) ** 0.5)
    chosen = np.zeros((size, size))
    chosen[optimize().linear_sum_assignment(objective.reshape(size, size), maximize=True)] = 1
    return chosen.ravel()


def bilinear(game: dict[str, Any], limit: float) -> dict[str, Any]:
    import duelfield
    payoff = ranking_payoff(game)
    start = time.perf_counter()
    return outcome_of(duelfield.solve_bilinear(payoff, best_ranking, best_ranking, time_limit=limit), start)


def double_oracle(game: dict[str, Any], limit: float) -> dict[str, Any]:
    """The textbook loop of McMahan, Gordon and Blum (2003), with one LP a round, whose duals are player 2's mixture."""
    payoff = ranking_payoff(game)
    start = time.perf_counter()
    rows = columns = best_ranking(np.zeros(len(payoff)))[None]
    table = rows @ payoff @ columns.T
    lower, upper = -np.inf, np.inf
    while upper - lower > TOLERANCE and time.perf_counter() - start < limit:
        count = len(rows)
        solved = optimize().linprog(
            np.append(np.zeros(count), -1), np.column_stack([-table.T, np.ones(count)]), np.zeros(count),
            [np.append(np.ones(count), 0)], [1], [(0, None)] * count + [(None, None)])
        mixtures = np.maximum([solved.x[:-1], -solved.ineqlin.marginals], 0)
        first, second = mixtures / mixtures.sum(axis=1, keepdims=True)
        gains, losses = payoff @ (second @ columns), (first @ rows) @ payoff
        row, column = best_ranking(gains), best_ranking(-losses)
        lower, upper = max(lower, losses @ column), min(upper, gains @ row)
        table = np.column_stack([table, rows @ (payoff @ column)])
        rows, columns = np.vstack([rows, row]), np.vstack([columns, column])
        table = np.vstack([table, columns @ (row @ payoff)])
    return {"status": "optimal" if upper - lower <= TOLERANCE else "time_limit", "seconds": time.perf_counter() - start,
            "value": (lower + upper) / 2, "lower_bound": lower, "upper_bound": upper, "scale": 1}


METHODS = {"python": bundled, "python_bilinear": bilinear, "python_double_oracle": double_oracle}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("package", help="the folder that holds the package")
    parser.add_argument("method", choices=METHODS, help="all but the first are for ranking duels")
    parser.add_argument("seconds", type=float, help="the time limit")
    parser.add_argument("command", nargs="+", help="prints the game as JSON")
    options = parser.parse_args()
    sys.path.insert(0, options.package)
    if options.method != "python":
        optimize()
    print(json.dumps(METHODS[options.method](json.loads(subprocess.check_output(options.command)), options.seconds)))


if __name__ == "__main__":
    main()
