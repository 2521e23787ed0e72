"""What a game describes its payoff and its polyhedra with. Each keeps arrays, which the compiled module reads."""
import builtins
import math
import numbers
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays as arrays
from ._errors import PluginError
from ._values import Array, is_sparse

Number = float | Fraction

# A listed entry stores three numbers, and an entry of a table one.
SPARSEST_TABLE = 1 / 3


class MatrixBuilder:
    """Builds player 1's payoff x' M y + constant as a sum of blocks. Rows are player 1's coordinates."""

    def __init__(self, dimensions: tuple[int, int]) -> None:
        self._dimensions = dimensions
        self._range: tuple[float, float] | None = None
        self._constant = 0.0
        self._tables: dict[tuple[int, int, bytes], int] = {}
        self._dense: list[tuple[float, int, int, int]] = []
        self._sparse: list[tuple[Array, Array, Array]] = []
        self._comparisons: list[tuple[float, Any, Any]] = []

    def range(self, lowest: Number, highest: Number) -> None:
        """Required. The least and the most that player 1 can receive; tolerances are relative to half the width."""
        self._range = arrays.number(lowest, "the lowest payoff"), arrays.number(highest, "the highest payoff")

    def constant(self, value: Number) -> None:
        """Adds to every payoff. A large common offset belongs here, where it costs no precision."""
        self._constant += arrays.number(value, "the constant")

    def block(self, entries: Any, row: int = 0, column: int = 0, weight: Number = 1) -> None:
        """Adds `weight` times an array or a SciPy sparse matrix, with its first entry at `row` and `column`.

        Equal arrays are stored once, whatever their weights.
        """
        entries, weight = arrays.matrix(entries, "a block"), arrays.number(weight, "a block's weight")
        for first, size, dimension in zip((row, column), entries.shape, self._dimensions):
            if first != int(first) or not 0 <= first <= dimension - size:
                raise PluginError(f"a block of the shape {entries.shape} at ({row}, {column}) does not fit in the "
                                  f"dimensions {self._dimensions}")
        if is_sparse(entries):
            listed = entries.tocoo()
            self.entries(row + listed.row, column + listed.col, weight * listed.data)
        elif np.count_nonzero(entries) <= SPARSEST_TABLE * entries.size:
            rows, columns = entries.nonzero()
            self.entries(row + rows, column + columns, weight * entries[rows, columns])
        else:
            table = self._tables.setdefault((len(entries), entries.shape[1], entries.tobytes()), len(self._tables))
            self._dense.append((weight, table, int(row), int(column)))

    def entries(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike) -> None:
        """Adds single entries. The three broadcast together."""
        rows, columns, values = (part.ravel() for part in np.broadcast_arrays(rows, columns, values))
        self._sparse.append((arrays.indices(rows, "the rows", self._dimensions[0]), arrays.vector(values, "an entry"),
                             arrays.indices(columns, "the columns", self._dimensions[1])))

    def comparison(self, weight: Number, rows: ArrayLike, columns: ArrayLike,
                   row_scores: ArrayLike | None = None, column_scores: ArrayLike | None = None) -> None:
        """Adds weight * sign(row's score - column's score) for each of these rows and columns, in linear space.

        The scores are 0, 1, 2, ... unless they are given.
        """
        self._comparisons.append((arrays.number(weight, "a comparison's weight"),
                                  self._side(0, rows, row_scores), self._side(1, columns, column_scores)))

    def _side(self, player: int, given: ArrayLike, scores: ArrayLike | None) -> tuple[int, int] | tuple[Array, Array]:
        coordinates = arrays.indices(given, f"a comparison's {('rows', 'columns')[player]}", self._dimensions[player])
        if scores is None and len(coordinates) and (np.diff(coordinates) == 1).all():
            return int(coordinates[0]), len(coordinates)
        scores = builtins.range(len(coordinates)) if scores is None else scores
        return coordinates, arrays.vector(scores, "a comparison's scores", len(coordinates))


def exactly(number: Any) -> Fraction:
    if isinstance(number, numbers.Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    if number != int(number):
        raise PluginError(f"an exact payoff needs Fractions and whole numbers, but has the rounded {number}")
    return Fraction(int(number))


class ExactMatrixBuilder(MatrixBuilder):
    """Keeps each number as a fraction too, once its parent has checked the call."""

    def __init__(self, dimensions: tuple[int, int]) -> None:
        super().__init__(dimensions)
        self._exact_constant = Fraction(0)
        self._exact_entries: list[tuple[int, int, Fraction]] = []
        self._exact_comparisons: list[tuple[Fraction, Any, Any]] = []

    def constant(self, value: Number) -> None:
        super().constant(value)
        self._exact_constant += exactly(value)

    def block(self, entries: Any, row: int = 0, column: int = 0, weight: Number = 1) -> None:
        MatrixBuilder(self._dimensions).block(entries, row, column, weight)
        if is_sparse(entries):
            listed = entries.tocoo()
            rows, columns, values = listed.row, listed.col, listed.data
        else:
            rows, columns = np.nonzero(entries)
            values = np.asarray(entries)[rows, columns]
        self.entries(row + rows, column + columns, np.array([exactly(weight) * exactly(each) for each in values]))

    def entries(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike) -> None:
        super().entries(rows, columns, values)
        self._exact_entries += [(int(i), int(j), exactly(value))
                                for i, j, value in zip(*map(np.ravel, np.broadcast_arrays(rows, columns, values)))]

    def comparison(self, weight: Number, rows: ArrayLike, columns: ArrayLike,
                   row_scores: ArrayLike | None = None, column_scores: ArrayLike | None = None) -> None:
        super().comparison(weight, rows, columns, row_scores, column_scores)
        self._exact_comparisons.append((exactly(weight), *self._comparisons[-1][1:]))


class ConstraintBuilder:
    """Builds a polyhedron. Its first variables are the embedding's coordinates, and each starts as at least 0.

    Coefficients are a dict from variables, a vector, or an array or SciPy sparse matrix with a row for each constraint.
    """

    def __init__(self, dimension: int) -> None:
        self._dimension = dimension
        self._added = 0
        self._bounds: list[tuple[Array, Array, Array]] = []
        self._rows: list[tuple[Array, Array, float, float]] = []

    def variables(self, count: int) -> int:
        """Adds extra variables, and gives the index of the first."""
        if count < 0:
            raise PluginError(f"cannot add {count} variables")
        self._added += int(count)
        return self._dimension + self._added - int(count)

    def bounds(self, variables: ArrayLike, lower: ArrayLike = 0, upper: ArrayLike = math.inf) -> None:
        """Replaces the bounds of one variable or of several. They may be infinite."""
        listed = arrays.indices(variables, "the variables", self._dimension + self._added)
        self._bounds.append((listed, self._sides(lower, len(listed)), self._sides(upper, len(listed))))

    def between(self, coefficients: Any, lower: ArrayLike, upper: ArrayLike) -> None:
        """lower <= coefficients @ variables <= upper."""
        rows = self._terms(coefficients)
        for row, least, most in zip(rows, self._sides(lower, len(rows)), self._sides(upper, len(rows))):
            self._rows.append((*row, float(least), float(most)))

    def equal(self, coefficients: Any, value: ArrayLike) -> None:
        """coefficients @ variables == value."""
        self.between(coefficients, value, value)

    def at_most(self, coefficients: Any, value: ArrayLike) -> None:
        """coefficients @ variables <= value."""
        self.between(coefficients, -math.inf, value)

    def at_least(self, coefficients: Any, value: ArrayLike) -> None:
        """coefficients @ variables >= value."""
        self.between(coefficients, value, math.inf)

    def _terms(self, given: Any) -> list[tuple[Array, Array]]:
        count = self._dimension + self._added
        if isinstance(given, Mapping):
            return [arrays.terms(given, "a constraint", count)]
        rows = arrays.matrix(given if is_sparse(given) else np.atleast_2d(given), "the constraints")
        if not self._dimension <= rows.shape[1] <= count:
            raise PluginError(f"the constraints have {rows.shape[1]} columns, but there are {count} variables")
        if not is_sparse(rows):
            return [arrays.terms(row, "a constraint", len(row)) for row in rows]
        used = rows.indices.astype(np.float64)
        return [(used[start:end], rows.data[start:end]) for start, end in zip(rows.indptr, rows.indptr[1:])]

    @staticmethod
    def _sides(given: ArrayLike, count: int) -> Array:
        sides = arrays.numbers(given, "a bound", finite=False)
        if sides.shape not in ((), (count,)):
            raise PluginError(f"a bound must be one number or {count}, but has the shape {sides.shape}")
        return np.full(count, sides)
