"""The games of a Python file that the user has named."""
import inspect
import itertools
import os
import sys
import types

from ._adapter import PluginAdapter
from ._errors import InputError, PluginError
from ._game import Game

serial_numbers = itertools.count()


def adapters_in(path: str | bytes) -> list[PluginAdapter]:
    """Runs the file as it is now, never a cached copy: its contents count in the identity of a job."""
    file = os.path.abspath(os.fsdecode(path))
    try:
        with open(file, "rb") as source:
            code = compile(source.read(), file, "exec", dont_inherit=True)
    except OSError as error:
        raise InputError(error.strerror, file) from None
    module = types.ModuleType(f"duelfield_plugin_{next(serial_numbers)}")
    module.__file__ = file
    sys.modules[module.__name__] = module
    if os.path.dirname(file) not in sys.path:
        sys.path.append(os.path.dirname(file))  # Last, so that its neighbours can be imported, and hide nothing.
    exec(code, vars(module))
    kinds = [kind for kind in dict.fromkeys(value for value in vars(module).values() if isinstance(value, type))
             if issubclass(kind, Game) and kind.__module__ == module.__name__ and not kind.__name__.startswith("_")]
    if not kinds:
        raise PluginError(f"{os.path.basename(file)} defines no subclass of duelfield.Game")
    # An unfinished class is a base for the others, or else a mistake that its adapter names.
    return [PluginAdapter(kind, file) for kind in kinds if not (inspect.isabstract(kind) and kind.__subclasses__())]
