"""The games on offer."""
import textwrap
from dataclasses import dataclass

from ._context import Catalog, Plugins
from ._values import REQUIRED


@dataclass(frozen=True, repr=False)
class Description:
    """A game's rules and keys, as `duelfield describe` prints them."""
    name: str
    version: str
    summary: str
    rules: str
    parameters: dict[str, str]
    """What each key means and accepts."""

    def __repr__(self) -> str:
        paragraphs = [textwrap.fill(text, 100) for text in (f"{self.name}: {self.summary}", *self.rules.split("\n\n"))]
        keys = [textwrap.fill(f"{key}: {text}", 100, subsequent_indent="    ") for key, text in self.parameters.items()]
        return "\n\n".join(filter(None, [*paragraphs, "\n".join(keys)]))


def games(*, plugins: Plugins = ()) -> dict[str, str]:
    """Each game's name and summary."""
    catalog = Catalog(plugins)
    return {name: game["summary"] for name, game in catalog.perform("games").items()}


def describe(name: str, *, plugins: Plugins = ()) -> Description:
    """The rules and the parameters of the game of that name."""
    game = Catalog(plugins).describe(name)
    parameters = {key: " ".join(filter(None, [
        each["help"], f"{each['accepts'][0].upper()}{each['accepts'][1:]}.",
        f"Default: {each['default']}." if each["default"] else "Required." if each["flags"] & REQUIRED else ""]))
        for key, each in game["parameters"].items()}
    return Description(name, game["version"], game["summary"], game["rules"], parameters)
