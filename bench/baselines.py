#!/usr/bin/python3
"""Solves a game by one of the published LPs that Duelfield is measured against.

Prints the status, player 1's value and the LP solver's seconds as JSON. Building the model is not timed, and no
method is asked to turn its marginals into strategies.
"""
import argparse
import json
import subprocess
from collections.abc import Callable
from typing import Any

import highs_program
import numpy as np
from lp_solvers import Array, Model, solve_on_clp, solve_on_highs
from scipy.sparse import coo_matrix, csr_matrix
from sequence_form import SequenceForm


def sparse(parts: list[tuple[Any, Any, Any]], shape: tuple[int, int]) -> csr_matrix:
    """Each part is rows, columns and values that broadcast together."""
    flat = [[np.ravel(array) for array in np.broadcast_arrays(*part)] for part in parts]
    rows, columns, values = map(np.concatenate, zip(*flat))
    matrix = coo_matrix((values.astype(float), (rows, columns)), shape).tocsr()
    matrix.eliminate_zeros()
    return matrix


def arcs(fields: int, troops: int) -> tuple[Array, Array, Array]:
    """Arc j of the layered graph leaves node `tail[j]`, enters `head[j]` and sets coordinate `placed[j]`."""
    before, after = np.triu_indices(troops + 1)
    field = np.repeat(np.arange(fields), len(before))
    before, after = np.tile(before, fields), np.tile(after, fields)
    keep = ((field > 0) | (before == 0)) & ((field < fields - 1) | (after == troops))
    start, before, after = field[keep] * (troops + 1), before[keep], after[keep]
    return start + before, start + troops + 1 + after, start + after - before


def flow_lp(game: dict[str, Any]) -> Model:
    """Blotto after Behnezhad et al. (2017): player 1 sends a unit flow, and player 2 takes the shortest path."""
    weights, (a, b) = np.array(game["weights"], float), game["troops"]
    k = len(weights)
    tail, head, placed = arcs(k, a)
    flow = np.arange(len(tail))
    marginal = len(flow) + np.arange(k * (a + 1))
    cost = marginal[-1] + 1 + np.arange(k * (b + 1))
    distance = cost[-1] + 1 + np.arange((k + 1) * (b + 1))
    size, nodes = distance[-1] + 1, (k + 1) * (a + 1)
    i, x, y = np.ogrid[:k, : a + 1, : b + 1]
    first_cost_row = nodes + len(marginal)
    equal = sparse([
        (tail, flow, 1), (head, flow, -1),
        (nodes + placed, flow, 1), (nodes + np.arange(len(marginal)), marginal, -1),
        (first_cost_row + i * (b + 1) + y, marginal[i * (a + 1) + x], weights[i] * np.sign(x - y)),
        (first_cost_row + np.arange(len(cost)), cost, -1),
    ], (first_cost_row + len(cost), size))
    supply = np.zeros(equal.shape[0])
    supply[0], supply[nodes - 1] = 1, -1
    tail, head, placed = arcs(k, b)
    row = np.arange(len(tail))
    shortest = sparse([(row, distance[head], 1), (row, distance[tail], -1), (row, cost[placed], -1)], (len(row), size))
    # With free distances HiGHS 1.2 is several times slower, and calls some of these models infeasible.
    bounds = np.tile([-2 * weights.sum(), np.inf], (size, 1))
    bounds[: cost[0], 0], bounds[distance[0]] = 0, 0
    gain = np.zeros(size)
    gain[-1] = 1
    return Model(gain, shortest, equal, supply, bounds)


def compact_lp(game: dict[str, Any]) -> Model:
    """The ranking duel: player 1 picks a doubly stochastic x, and player 2's assignment LP is dualised.

    Running sums of x keep the model sparse: an item placed at j by player 2 earns 2 sums[j] - x[j] - 1.
    """
    p = np.array(game["probabilities"], float)
    p, n = p[:, None] / p.sum(), len(p)
    cell = np.arange(n * n).reshape(n, n)
    item, position = np.ogrid[:n, :n]
    x, sums, item_price, position_price = cell, n * n + cell, 2 * n * n + item, 2 * n * n + n + position
    size = 2 * n * n + 2 * n
    equal = sparse([
        (cell, sums, 1), (cell[:, 1:], sums[:, :-1], -1), (cell, x, -1),
        (n * n + item, sums[:, -1:], 1), (n * n + n + position, x, 1),
    ], (n * n + 2 * n, size))
    priced = sparse([
        (cell, item_price, 1), (cell, position_price, 1), (cell, sums, -2 * p), (cell, x, p), (cell, sums[:, -1:], p),
    ], (n * n, size))
    is_price = np.arange(size) >= 2 * n * n
    bounds = np.column_stack([np.where(is_price, -2.0, 0), np.full(size, np.inf)])
    return Model(is_price.astype(float), priced, equal, (np.arange(n * n + 2 * n) >= n * n).astype(float), bounds)


def dense_lp(game: dict[str, Any]) -> Model:
    """A matrix game: the variables are player 1's probabilities, and then what they guarantee."""
    payoffs = np.array(game["payoffs"], float)
    rows, columns = payoffs.shape
    is_value = np.arange(rows + 1) == rows
    bounds = np.column_stack([np.where(is_value, -np.inf, 0), np.full(rows + 1, np.inf)])
    return Model(is_value.astype(float), csr_matrix(np.column_stack([-payoffs.T, np.ones(columns)])),
                 csr_matrix((~is_value).astype(float)), np.ones(1), bounds)


MODELS: dict[str, Callable[[dict[str, Any]], Model]] = {
    "flow_lp": flow_lp, "compact_lp": compact_lp, "dense_lp": dense_lp,
    "sequence_lp": lambda game: SequenceForm(game["efg"]).model()}
LIBRARIES = {"highs": solve_on_highs, "clp": solve_on_clp}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--highs", default="highs", metavar="PROGRAM", help="for the solvers ipx, hipo and ipm")
    parser.add_argument("method", choices=[f"{model}_{solver}" for model in MODELS
                                           for solver in (*LIBRARIES, *highs_program.SOLVERS)])
    parser.add_argument("seconds", type=float, help="the time limit")
    parser.add_argument("command", nargs="+", help="prints the game as JSON")
    options = parser.parse_args()
    name, _, solver = options.method.rpartition("_")
    model = MODELS[name](json.loads(subprocess.check_output(options.command)))
    print(json.dumps(LIBRARIES[solver](model, options.seconds) if solver in LIBRARIES
                     else highs_program.solve(options.highs, solver, model, options.seconds)))


if __name__ == "__main__":
    main()
