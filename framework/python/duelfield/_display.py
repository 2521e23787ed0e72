"""Plots and notebook views, from the same data as the HTML report."""
import html
import importlib
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ._errors import InputError

# What fits beside an axis, or around a circle, at the default font size.
MOST_TICKS = 26
MOST_NODE_LABELS = 60
NOTE_WIDTH = 70
MOST_NOTEBOOK_ROWS = 10


def optional(module: str, purpose: str) -> Any:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        package = module.partition(".")[0]
        raise ModuleNotFoundError(f"{purpose} needs {package}, which is not installed", name=package) from error


def data_frame(rows: Any, columns: Sequence[str] | None = None) -> Any:
    return optional("pandas", "a data frame").DataFrame(rows, columns=columns)


def html_table(caption: str, columns: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    def line(tag: str, cells: Iterable[object]) -> str:
        texts = (f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in cells)
        return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts) + "</tr>"

    return (f"<table><caption>{html.escape(caption)}</caption><thead>{line('th', columns)}</thead>"
            f"<tbody>{''.join(line('td', row) for row in rows)}</tbody></table>")


def literal(text: object) -> str:
    """Matplotlib reads what stands between two dollar signs as mathematics."""
    return (f"{text:g}" if isinstance(text, float) else str(text)).replace("$", r"\$")


def label_axis(axis: Any, title: str, labels: Sequence[object], across: bool) -> None:
    longest = max((len(literal(label)) for label in labels), default=0)
    upright = across and longest > 4
    most = MOST_TICKS if upright or not across else 2 * MOST_TICKS // (longest + 2)
    ticks = range(0, len(labels), max(1, -(-len(labels) // most)))
    axis.set_ticks(list(ticks))
    axis.set_ticklabels([literal(labels[tick]) for tick in ticks], rotation=90 if upright else 0)
    axis.set_label_text(literal(title))


def draw(view: Mapping[str, Any], axes: Any) -> None:
    if view["kind"] == "heatmap":
        image = axes.imshow(np.array(view["values"], float), aspect="auto", cmap="Blues", interpolation="nearest")
        axes.figure.colorbar(image, ax=axes, label="Probability")
        label_axis(axes.xaxis, view["x_title"], view["x"], across=True)
        label_axis(axes.yaxis, view["y_title"], view["y"], across=False)
    elif view["kind"] == "distribution":
        axes.bar(range(len(view["x"])), view["values"])
        label_axis(axes.xaxis, view["x_title"], view["x"], across=True)
        axes.set_ylabel(literal(view.get("y_title") or "Probability"))
    else:
        places = np.exp(2j * np.pi * np.arange(len(view["nodes"])) / len(view["nodes"]))
        for u, v, probability in view["edges"]:
            axes.plot(places[[u, v]].real, places[[u, v]].imag, color="C0", linewidth=6 * probability)
        axes.scatter(places.real, places.imag, color="black", s=12, zorder=3)
        for name, place in zip(view["nodes"] if len(places) <= MOST_NODE_LABELS else (), 1.12 * places):
            axes.text(place.real, place.imag, literal(name), ha="center", va="center")
        axes.set(xlim=(-1.25, 1.25), ylim=(-1.25, 1.25), aspect="equal")
        axes.set_axis_off()


def plot(pictures: Mapping[str, Any], players: Sequence[int], axes: Any) -> Any:
    if axes is None:
        axes = optional("matplotlib.pyplot", "a plot").subplots(
            1, len(players), figsize=(6 * len(players), 4.5), constrained_layout=True)[1]
    panels = np.ravel(axes)
    if len(panels) != len(players):
        raise InputError(f"needs one for each player shown, {len(players)}, got {len(panels)}", "axes")
    for player, panel in zip(players, panels):
        shown = pictures["players"][player]
        likeliest = {"kind": "distribution", "title": "Likeliest actions", "x_title": "Action",
                     "x": [", ".join(map(str, row[1:]))[:30] for row in shown["likeliest"]],
                     "values": [row[0] for row in shown["likeliest"]]}
        view = next((view for view in shown["views"] if view["kind"] in ("heatmap", "distribution", "graph")),
                    likeliest)
        draw(view, panel)
        title = [f"Player {player + 1}: {view['title']}", *textwrap.wrap(str(view.get("note", "")), NOTE_WIDTH)]
        panel.set_title(literal("\n".join(title)), fontsize="small" if len(title) > 1 else "large")
    return panels[0].figure


def notebook_view(headline: str, figures: Mapping[str, object], pictures: Mapping[str, Any]) -> str:
    parts = [html_table(headline, figures, [figures.values()])]
    for player, shown in enumerate(pictures["players"], 1):
        rows = shown["likeliest"][:MOST_NOTEBOOK_ROWS]
        parts.append(html_table(f"Player {player}: the likeliest {len(rows)} of {shown['support']} actions",
                                ["Probability", *shown["action_columns"]], rows))
    return "<div>" + "\n".join(parts) + "</div>"
