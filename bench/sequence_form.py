"""The sequence form of a valid .efg text and its LP (Koller, Megiddo and von Stengel), apart from Duelfield's code."""
import re
from fractions import Fraction

import numpy as np
from lp_solvers import Model, solve_on_highs
from scipy.sparse import coo_matrix, hstack

TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[{}]|[^\s{},"]+')


class SequenceForm:
    """Sequence 0 is the empty one. `sets[player][number]` is the set's parent sequence and its own sequences."""

    def __init__(self, text: str) -> None:
        words = TOKEN.findall(text)
        self.words = words[:words.index("}"):-1]
        if self.words[-1].startswith('"'):
            self.words.pop()
        self.sets: list[dict[int, tuple[int, range]]] = [{}, {}]
        self.size = [1, 1]
        self.moves: dict[tuple[int | None, int], list[str]] = {}
        self.outcomes = {"0": 0.0}
        self.leaves: list[tuple[int, int, float, float]] = []
        self.visit((0, 0), 1.0, 0.0)
        rows, columns, chances, payoffs = np.array(self.leaves).T
        self.scale = np.ptp(payoffs) / 2 or 1.0
        self.matrix = coo_matrix((chances * payoffs, (rows.astype(int), columns.astype(int))), self.size).tocsr()

    def description(self) -> list[str]:
        """Takes an optional label, and gives an optional list in braces."""
        if self.words and self.words[-1].startswith('"'):
            self.words.pop()
        return list(iter(self.words.pop, "}"))[1:] if self.words and self.words[-1] == "{" else []

    def visit(self, sequences: tuple[int, int], chance: float, payoff: float) -> None:
        kind, _ = self.words.pop(), self.words.pop()
        player = int(self.words.pop()) - 1 if kind == "p" else None
        if kind != "t":
            number = int(self.words.pop())
            moves = self.moves[player, number] = self.description() or self.moves[player, number]
        outcome, payoffs = self.words.pop(), self.description()
        if payoffs and outcome not in self.outcomes:
            self.outcomes[outcome] = float(Fraction(payoffs[0]))
        payoff += self.outcomes[outcome]
        if kind == "t":
            self.leaves.append((*sequences, chance, payoff))
        elif player is None:
            for probability in moves[1::2]:
                self.visit(sequences, chance * float(Fraction(probability)), payoff)
        else:
            if number not in self.sets[player]:
                self.sets[player][number] = sequences[player], range(self.size[player], self.size[player] + len(moves))
                self.size[player] += len(moves)
            for own in self.sets[player][number][1]:
                self.visit((own, sequences[1]) if player == 0 else (sequences[0], own), chance, payoff)

    def constraints(self, player: int) -> coo_matrix:
        entries = [(0, 0, 1.0)]
        for row, (parent, sequences) in enumerate(self.sets[player].values(), 1):
            entries += [(row, parent, -1.0)] + [(row, sequence, 1.0) for sequence in sequences]
        rows, columns, values = zip(*entries)
        return coo_matrix((values, (rows, columns)))

    def model(self) -> Model:
        """The variables are player 1's sequences, and the duals of player 2's constraints; the first is the value."""
        own, other = self.constraints(0), self.constraints(1)
        sequences, duals = self.size[0], other.shape[0]
        bounds = np.array([(0, np.inf)] * sequences + [(-np.inf, np.inf)] * duals)
        return Model(np.eye(1, sequences + duals, sequences)[0], hstack([-self.matrix.T, other.T]).tocsr(),
                     hstack([own, coo_matrix((own.shape[0], duals))]).tocsr(), np.eye(1, own.shape[0])[0], bounds,
                     scipy_method="highs")

    def value(self) -> float:
        return float(solve_on_highs(self.model(), np.inf)["value"])
