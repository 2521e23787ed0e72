"""What a benchmark.json holds, and the ratios that follow from it."""
import json
import math
import re
import statistics
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from markdown_text import rounded, time_text

# Of the scale. The LP baselines stop at their solvers' default tolerances of about 1e-7.
AGREEMENT = 1e-6
YARDSTICK = "solve/graded_10_60v50"
YARDSTICK_METHODS = ("flow_lp_highs", "flow_lp_clp")
LINEAR_PROGRAMS = ("flow_lp_", "compact_lp_", "dense_lp_", "sequence_lp_")
MEGABYTE = 1e6


@dataclass
class Timing:
    """One method's repetitions on one case. Any that did not end optimal sets the status."""
    name: str  # Of the method, or of an LP's solver with its version.
    entries: list[dict[str, Any]]

    @property
    def status(self) -> str:
        return next((str(entry["label"]) for entry in self.entries if entry["label"] != "optimal"), "optimal")

    @property
    def seconds(self) -> float:
        return float(statistics.median(entry["real_time"] for entry in self.entries))

    @property
    def megabytes(self) -> float:
        return self.most("peak_bytes", 0) / MEGABYTE

    @property
    def gap(self) -> float:
        """The widest, over the scale."""
        return float(max((entry.get("upper_bound", math.inf) - entry.get("lower_bound", -math.inf))
                         / entry.get("scale", 1) for entry in self.entries))

    def most(self, counter: str, default: float) -> float:
        return float(max(entry.get(counter, default) for entry in self.entries))

    def text(self) -> str:
        time = time_text(self.seconds)
        if self.status in ("time_limit", "stalled") and math.isfinite(self.gap):
            return f"{'stalled at ' if self.status == 'stalled' else ''}gap {self.gap:.2g} after {time}"
        return {"optimal": time, "time_limit": f"over {time}"}.get(self.status, self.status)


Case = dict[str, Timing]


@dataclass
class Run:
    cases: dict[str, Case] = field(default_factory=dict)
    yardstick: Timing | None = None


@dataclass
class Ratio:
    """A baseline's time over ours. If the baseline timed out, the true ratio is larger."""
    value: float
    exact: bool

    def text(self) -> str:
        return f"{'' if self.exact else 'more than '}{rounded(self.value)}×"

    def reaches(self, least: float) -> bool | None:
        return True if self.value >= least else False if self.exact else None


def read_runs(paths: list[Path]) -> Run:
    """Several files make one run, in which the last to have a timing counts."""
    run = Run()
    for path in paths:
        try:
            document = json.loads(path.read_text())
            entries, context = document["benchmarks"], document.get("context", {})
        except (ValueError, KeyError, TypeError) as error:
            raise ValueError(f"{path}: is not the JSON of a benchmark ({error})") from None
        cases: dict[str, Case] = {}
        for entry in entries:
            name = re.match(r"((?:solve|scaling/[^/]+)/[^/]+)/([^/]+)", entry["name"])
            if name and entry["run_type"] == "iteration" and entry["label"] != "not_run":
                title = context.get("solver_" + name[2].rpartition("_lp_")[2], name[2])
                cases.setdefault(name[1], {}).setdefault(name[2], Timing(title, [])).entries.append(entry)
        for case_name, case in cases.items():
            run.cases.setdefault(case_name, {}).update(case)
        if "yardstick_seconds" in context:
            run.yardstick = Timing("given", [{"label": "optimal", "real_time": float(context["yardstick_seconds"])}])
        else:
            run.yardstick = fastest(cases.get(YARDSTICK, {}), YARDSTICK_METHODS) or run.yardstick
    return run


def disagreements(run: Run) -> list[str]:
    """Certified bounds hold whatever the status, so every method's interval must meet every other's."""
    faults = []
    for name, case in run.cases.items():
        entries = [(method, entry) for method, timing in case.items() for entry in timing.entries if "value" in entry]
        if entries:
            lower, high_method = max((entry.get("lower_bound", entry["value"]), method) for method, entry in entries)
            upper, low_method = min((entry.get("upper_bound", entry["value"]), method) for method, entry in entries)
            # Only Duelfield's own methods report the scale.
            scale = max(entry.get("scale", 0) for _, entry in entries) or max(1, abs(lower))
            if lower - upper > AGREEMENT * scale:
                faults.append(f"{name}: {high_method} gives at least {lower}, but {low_method} at most {upper}")
    return faults


def fastest(case: Case, prefixes: tuple[str, ...] = LINEAR_PROGRAMS) -> Timing | None:
    """A time-out is the fastest only if it came before every solution: then the best time is not known."""
    timed = [timing for method, timing in case.items()
             if method.startswith(prefixes) and timing.status in ("optimal", "time_limit")]
    return min(timed, key=lambda each: each.seconds) if timed else None


def ratio(baseline: Timing | None, ours: Timing | None) -> Ratio | None:
    if baseline is None or ours is None or ours.status != "optimal":
        return None
    return Ratio(baseline.seconds / ours.seconds, baseline.status == "optimal")


def mean_ratio(ratios: list[Ratio | None]) -> Ratio | None:
    known = [each for each in ratios if each is not None]
    if not known or len(known) < len(ratios):
        return None
    return Ratio(statistics.geometric_mean(each.value for each in known), all(each.exact for each in known))
