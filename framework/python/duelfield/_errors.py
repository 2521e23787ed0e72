"""What the package raises."""
import os
import traceback
from types import TracebackType
from typing import Any

PACKAGE = os.path.dirname(__file__) + os.sep


class InputError(ValueError):
    """Bad input. A game raises it to refuse a parameter, whose name is `key`."""

    def __init__(self, message: str, key: str = "") -> None:
        super().__init__(message, key)
        self.message, self.key = message, key

    def __str__(self) -> str:
        return f"{self.key}: {self.message}" if self.key else str(self.message)


class PluginError(ValueError):
    """A game broke its contract, as an oracle does that returns a NaN or an array of the wrong shape."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C. `result` is what the call would have returned so far, with true bounds; None if there was nothing yet."""

    def __init__(self, result: Any = None) -> None:
        super().__init__("nothing was found yet" if result is None else "the best answer so far is in `result`")
        self.result = result


class InputWarning(UserWarning):
    """A guess about a data file, or a part of the input that was left out."""


for _public in (InputError, PluginError, Interrupted, InputWarning):
    _public.__module__ = "duelfield"


def account_of(error: BaseException, trace: TracebackType | None) -> str:
    """One line for the command line, with the place in the game's own file: the first one outside this package."""
    if isinstance(error, PluginError):
        return str(error)
    frames = [frame for frame in traceback.extract_tb(trace) if not frame.filename.startswith(PACKAGE)]
    places = [f" ({frame.filename}:{frame.lineno})" for frame in frames if frame.filename == frames[0].filename]
    return f"{type(error).__name__}: {error}{places[-1] if places else ''}"
