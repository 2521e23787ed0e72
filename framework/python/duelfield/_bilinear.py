"""A game that is nothing but a matrix and two oracles."""
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays as arrays
from ._builders import MatrixBuilder
from ._errors import InputError, PluginError
from ._game import Action, Game
from ._values import Array

Oracle = Callable[[Array], ArrayLike]

# Of cooperating replies, from each end of the range. The scale only has to be right to within a small factor.
RANGE_ROUNDS = 2
# The first settles an embedding of zeros and ones. The others catch gross faults in any other.
LEGALITY_PROBES = 4
# Relative to the size of a dot product's terms, as in check-plugin.
ROUNDING = 1e-9
MAXIMUM_DIMENSION = 10_000_000


class BilinearGame(Game):
    """Player 1 receives x @ payoff @ y, where x and y are among the embeddings that their oracles can return.

    An action is written as its embedding: the dimension, and the coordinates and values that are not zero.
    """
    name = "bilinear"
    _refusals = InputError  # What an oracle raises inside read_action is no verdict on the action.

    def __init__(self, payoff: Any, first_oracle: Oracle, second_oracle: Oracle,
                 payoff_range: tuple[float, float] | None = None) -> None:
        """The arguments are those of `solve_bilinear`."""
        try:
            self._matrix = arrays.matrix(payoff, "payoff")
            self._range = None if payoff_range is None else tuple(arrays.vector(payoff_range, "payoff_range", 2))
        except PluginError as error:
            raise InputError(str(error)) from None
        if 0 in self._matrix.shape:
            raise InputError(f"needs a row and a column, but has the shape {self._matrix.shape}", "payoff")
        if self._range and self._range[0] > self._range[1]:
            raise InputError(f"must be (lowest, highest), got {payoff_range}", "payoff_range")
        self._range_is_given = payoff_range is not None
        self._oracles = {"first_oracle": first_oracle, "second_oracle": second_oracle}
        for key, oracle in self._oracles.items():
            if not callable(oracle):
                raise InputError(f"must be a function, got {oracle!r:.80}", key)
        self._answered: set[int] = set()

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_answered": set()}  # Hashes hold for one process only.

    def _ask(self, player: int, objective: Array) -> Array:
        key = ("first_oracle", "second_oracle")[player]
        return arrays.vector(self._oracles[key](objective), f"the answer of {key}", self.dimension(player))

    def _reached_range(self) -> tuple[float, float]:
        """The true range is NP-hard to find. This lies within it, so it never makes the tolerance looser."""
        start = self._ask(1, np.random.RandomState(0).standard_normal(self.dimension(1)))
        reached = []
        for sign in (-1, 1):
            y = start
            for _ in range(RANGE_ROUNDS):
                gains = self._matrix.T @ self._ask(0, sign * (self._matrix @ y))
                y = self._ask(1, sign * gains)
                reached.append(float(gains @ y))
        # A range of no width would get the scale 1, whatever the units of the payoff.
        margin = 0 if min(reached) < max(reached) else float(abs(self._matrix).max())
        return min(reached) - margin, max(reached) + margin

    def dimension(self, player: int) -> int:
        return int(self._matrix.shape[player])

    def embed(self, player: int, action: Action) -> Array:
        embedding = np.zeros(self.dimension(player))
        half = len(action) // 2
        embedding[action[:half].astype(int)] = action[half:]
        return embedding

    def build_payoff(self, matrix: MatrixBuilder) -> None:
        self._range = self._range or self._reached_range()
        matrix.range(*self._range)
        matrix.block(self._matrix)

    def best_response(self, player: int, objective: Array) -> Array:
        action = packed(self._ask(player, objective))
        self._answered.add(hash((player, action.tobytes())))
        return action

    def is_symmetric(self) -> bool:
        first, second = self._oracles.values()
        return bool(first == second and self.dimension(0) == self.dimension(1)
                    and abs(self._matrix + self._matrix.T).max() == 0)

    def write_action(self, player: int, action: Action) -> dict[str, Any]:
        half = len(action) // 2
        return {"dimension": self.dimension(player), "coordinates": action[:half], "values": action[half:]}

    def action_text(self, player: int, action: Action) -> str:
        return ", ".join(f"[{index:.0f}]={value:.6g}" for index, value in action.reshape(2, -1).T) or "all zero"

    def read_action(self, player: int, written: Any) -> Array:
        """An embedding that earns more than the oracle's answer to some objective is illegal."""
        embedding = unpacked(written)
        if len(embedding) != self.dimension(player):
            raise InputError(f"has the dimension {len(embedding)}, and not {self.dimension(player)}")
        action = packed(embedding)
        objective = np.where(embedding > 0, 1.0, -1.0)
        for _ in range(0 if hash((player, action.tobytes())) in self._answered else LEGALITY_PROBES):
            best = self._ask(player, objective.copy())
            if objective @ (embedding - best) > ROUNDING * (abs(objective) @ (abs(embedding) + abs(best))):
                raise InputError("lies outside the hull of the oracle's answers")
            objective = embedding - best
            if not objective.any():
                break
        return action


def packed(embedding: Array) -> Array:
    """The coordinates that are not zero, and then their values."""
    used = embedding.nonzero()[0]
    return np.concatenate((used, embedding[used]))


def unpacked(written: Any) -> Array:
    """The embedding of a written action. A plain list of all its numbers is read too."""
    try:
        if not isinstance(written, dict):
            return arrays.vector(written, "an embedding")
        size = written.get("dimension")
        is_complete = set(written) == {"dimension", "coordinates", "values"}
        if not is_complete or type(size) is not int or not 0 < size <= MAXIMUM_DIMENSION:
            raise InputError("needs a dimension, coordinates and values")
        coordinates = arrays.indices(written["coordinates"], "the coordinates", size).astype(int)
        return np.bincount(coordinates, arrays.vector(written["values"], "the values", len(coordinates)), size) * 1.0
    except PluginError as error:
        raise InputError(str(error)) from None
