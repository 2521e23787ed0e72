"""The declaration of a game's parameter."""
import pathlib
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import numpy as np

from . import _core
from ._errors import PluginError
from ._values import EDGES, HAS_MAXIMUM, HAS_MINIMUM, MATRIX, NAMED, REQUIRED

# In the order of DF_TYPE_ANY and so on.
KINDS = (object, int, float, bool, str, pathlib.Path)


@dataclass(frozen=True)
class Parameter:
    """One key of a game's config. The declaration drives the checks, the default and `duelfield describe`.

        Parameter("troops", int, "Each player's budget.", depth=1, length=2, minimum=0)

    `kind` is int, float, bool, str, object for any tree, or pathlib.Path for a data file, which the game's `resolve`
    then receives. Without a `default` the key is required; with None it may be left out.
    """
    name: str
    kind: type = object
    help: str = ""
    _: KW_ONLY
    default: Any = ...
    depth: int = 0
    """0 for one item, 1 for a list, 2 for a list of lists. Numbers in lists reach the game as an array."""
    by_name: bool = False
    """The outermost level is a dict from names, and not a list."""
    length: int | tuple[int, int] | None = None
    """Of the outermost level: exactly, or the least and the most."""
    minimum: float | None = None
    maximum: float | None = None
    choices: Sequence[str] = ()
    holds: Literal["matrix", "edges"] | None = None
    """How a table given for it is read."""

    def _declaration(self) -> dict[str, Any]:
        if self.kind not in KINDS or self.holds not in (None, "matrix", "edges"):
            raise PluginError(f"parameter '{self.name}' needs a kind among {', '.join(k.__name__ for k in KINDS)}, "
                              "and can hold only 'matrix' or 'edges'")
        least, most = self.length if isinstance(self.length, tuple) else (self.length or 0, self.length or 0)
        flags = {REQUIRED: self.default is ..., HAS_MINIMUM: self.minimum is not None,
                 HAS_MAXIMUM: self.maximum is not None, NAMED: self.by_name, MATRIX: self.holds == "matrix",
                 EDGES: self.holds == "edges"}
        has_default = self.default is not ... and self.default is not None
        return {"name": self.name, "help": self.help, "type": KINDS.index(self.kind),
                "depth": max(self.depth, int(self.by_name)), "flags": sum(bit for bit in flags if flags[bit]),
                "minimum": self.minimum or 0, "maximum": self.maximum or 0,
                "minimum_length": least, "maximum_length": most, "choices": "|".join(self.choices) or None,
                "default": _core.Document("", self.default).json() if has_default else None}

    def _received(self, value: Any) -> Any:
        """A checked value, as the game's constructor gets it."""
        if value is None or self.kind not in (int, float):
            return value
        if isinstance(value, dict):
            return {name: self._received(item) for name, item in value.items()}
        if not isinstance(value, list):
            return self.kind(value)
        if not any(isinstance(item, list) for item in value):
            return np.array(value, self.kind)
        rows = [self._received(row) for row in value]
        is_even = all(isinstance(row, np.ndarray) and row.shape == rows[0].shape for row in rows)
        return np.array(rows) if is_even else rows
