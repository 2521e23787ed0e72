#!/usr/bin/python3
"""Checks a benchmark's values, and prints the speed targets as measured:  summary.py BENCHMARK.json"""
import json
import math
import re
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

# Of the scale. The LP baselines stop at their solvers' default tolerances of about 1e-7.
AGREEMENT = 1e-6
YARDSTICK = "solve/graded_10_60v50"
LINEAR_PROGRAMS = ("flow_lp_highs", "flow_lp_clp", "compact_lp_highs")
FEWEST_RANDOM_GAMES = 8
RANDOM_SPEED_UP = 500
MEGABYTE = 1e6


@dataclass
class Timing:
    """One method's repetitions on one case. Any that did not end optimal sets the status."""
    entries: list[dict[str, Any]]

    @property
    def status(self) -> str:
        return next((str(entry["label"]) for entry in self.entries if entry["label"] != "optimal"), "optimal")

    @property
    def seconds(self) -> float:
        return float(statistics.median(entry["real_time"] for entry in self.entries))

    @property
    def megabytes(self) -> float:
        return float(max(entry.get("peak_bytes", 0) for entry in self.entries)) / MEGABYTE

    def text(self) -> str:
        time = f"{rounded(self.seconds * 1e3)} ms" if self.seconds < 1 else f"{rounded(self.seconds)} s"
        return {"optimal": time, "time_limit": f"over {time}"}.get(self.status, self.status)


Case = dict[str, Timing]


@dataclass(frozen=True)
class Target:
    case: str
    title: str
    speed_up: float | None = None  # Over the flow LP.
    yardsticks: float | None = None
    megabytes: float | None = None


TARGETS = (
    Target("solve/graded_10_100v80", "1…10; 100, 80", speed_up=100),
    Target("solve/dominant_100v90", "20,1,2,3,4; 100, 90", speed_up=5),
    Target("solve/three_fields_100v83", "3,5,7; 100, 83", speed_up=5),
    Target("solve/two_fields_50v41", "2 equal; 50, 41", speed_up=1),
    Target("solve/dominant_200v180", "20,1,2,3,4; 200, 180", yardsticks=3),
    Target("solve/states_538v538", "51 states; 538, 538", yardsticks=1),
    Target("solve/equal_20_1001v777", "20 equal; 1001, 777", yardsticks=3),
    Target("solve/states_1000v800", "51 states; 1000, 800", megabytes=500),
    Target("solve/states_2000v1500", "51 states; 2000, 1500", yardsticks=3, megabytes=1000),
    Target("solve/states_5000v4000", "51 states; 5000, 4000", yardsticks=50, megabytes=2000),
    Target("solve/ranking_100", "Ranking, 100 items", yardsticks=2),
    Target("solve/search_tree_100", "Search tree, 100 keys", yardsticks=2),
    Target("solve/matching_200", "Matching, 200 nodes", yardsticks=2),
    # "Interactive" is taken to mean within one yardstick.
    Target("solve/ranking_30", "Interactive: ranking, 30 items", yardsticks=1),
    Target("solve/search_tree_40", "Interactive: search tree, 40 keys", yardsticks=1),
    Target("solve/matching_100", "Interactive: matching, 100 nodes", yardsticks=1),
    Target("solve/colonel_lotto_10_100v80", "Interactive: Colonel Lotto, 10 fields; 100, 80", yardsticks=1),
)


@dataclass
class Ratio:
    """A baseline's time over ours. If the baseline timed out, the true ratio is larger."""
    value: float
    exact: bool

    def text(self) -> str:
        return f"{'' if self.exact else 'more than '}{rounded(self.value)}×"

    def reaches(self, least: float) -> bool | None:
        return True if self.value >= least else False if self.exact else None


def rounded(number: float) -> str:
    return f"{number:.0f}" if number >= 100 else f"{number:.3g}"


def read_cases(path: Path) -> dict[str, Case]:
    cases: dict[str, Case] = {}
    for entry in json.loads(path.read_text())["benchmarks"]:
        name = re.match(r"((?:solve|scaling/[^/]+)/[^/]+)/([^/]+)", entry["name"])
        if name and entry["run_type"] == "iteration":
            cases.setdefault(name[1], {}).setdefault(name[2], Timing([])).entries.append(entry)
    return cases


def disagreements(cases: dict[str, Case]) -> list[str]:
    """Certified bounds hold whatever the status, so every method's interval must meet every other's."""
    faults = []
    for name, case in cases.items():
        entries = [(method, entry) for method, timing in case.items() for entry in timing.entries if "value" in entry]
        if entries:
            lower, high_method = max((entry.get("lower_bound", entry["value"]), method) for method, entry in entries)
            upper, low_method = min((entry.get("upper_bound", entry["value"]), method) for method, entry in entries)
            if lower - upper > AGREEMENT * max(entry.get("scale", 0) or abs(lower) for _, entry in entries):
                faults.append(f"{name}: {high_method} gives at least {lower}, but {low_method} at most {upper}")
    return faults


def fastest_lp(case: Case) -> Timing | None:
    """A time-out is the fastest only if it came before every solution: then the best time is not known."""
    timings = [case[method] for method in LINEAR_PROGRAMS if method in case]
    timed = [each for each in timings if each.status in ("optimal", "time_limit")]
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


def verdict(checks: list[bool | None]) -> str:
    return "MISSED" if False in checks else "unknown" if None in checks else "met"


def speed_text(target: Target, case: Case, method: str, yardstick: Timing | None) -> str:
    ours = case.get(method)
    if ours is None:
        return "not run"
    if target.speed_up and (speed_up := ratio(fastest_lp(case), ours)):
        return f"{speed_up.text()} ({ours.text()})"
    if target.yardsticks and (share := ratio(yardstick, ours)):
        return f"{'' if share.exact else 'under '}{1 / share.value:.2g} Y ({ours.text()})"
    return ours.text()


def target_row(target: Target, case: Case, yardstick: Timing | None) -> list[str]:
    ours = case.get("auto")
    goals, checks = [], [None if ours is None or ours.status == "not_run" else ours.status == "optimal"]
    if target.speed_up:
        speed_up = ratio(fastest_lp(case), ours)
        goals.append(f"{target.speed_up:g}× the flow LP")
        checks.append(speed_up.reaches(target.speed_up) if speed_up else None)
    if target.yardsticks:
        share = ratio(yardstick, ours)
        goals.append(f"{target.yardsticks:g} Y")
        checks.append(share.reaches(1 / target.yardsticks) if share else None)
    if target.megabytes:
        goals.append(f"{target.megabytes:g} MB")
        checks.append(ours.megabytes <= target.megabytes if ours else None)
    return [target.title, ", ".join(goals), speed_text(target, case, "auto", yardstick),
            speed_text(target, case, "auto_1_thread", yardstick), memory_text(ours), verdict(checks)]


def random_row(games: list[Case]) -> list[str]:
    two, one = (mean_ratio([ratio(fastest_lp(game), game.get(method)) for game in games])
                for method in ("auto", "auto_1_thread"))
    ours = [game["auto"] for game in games if "auto" in game]
    checks = [all(each.status in ("optimal", "not_run") for each in ours),
              two.reaches(RANDOM_SPEED_UP) if two and len(games) >= FEWEST_RANDOM_GAMES else None]
    return [f"{len(games)} random Blotto games, geometric mean", f"{RANDOM_SPEED_UP}× the flow LP",
            two.text() if two else "no ratio", one.text() if one else "no ratio",
            memory_text(Timing([entry for each in ours for entry in each.entries]) if ours else None), verdict(checks)]


def memory_text(timing: Timing | None) -> str:
    return f"{math.ceil(timing.megabytes)} MB" if timing else ""


def table(header: list[str], rows: list[list[str]]) -> str:
    """Markdown, padded so that it also reads well in a terminal."""
    cells = [[cell.replace("|", "/") for cell in row] for row in [header, *rows]]
    widths = [max(map(len, column)) for column in zip(*cells)]
    cells.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in cells)


def target_table(cases: dict[str, Case]) -> str:
    yardstick = fastest_lp(cases.get(YARDSTICK, {}))
    games = [case for name, case in cases.items() if name.startswith("solve/random_")]
    rows = [random_row(games)] if games else []
    rows += [target_row(target, cases[target.case], yardstick) for target in TARGETS if target.case in cases]
    absent = [target.title for target in TARGETS if target.case not in cases]
    if not rows:
        return "No case of this run has a target."
    return (f"Y, the flow LP's time on 1…10; 60, 50: {yardstick.text() if yardstick else 'not measured'}.\n\n"
            + table(["Game", "Target", "Two threads", "One thread", "Memory", "Verdict"], rows)
            + (f"\n\nNot in this run: {' · '.join(absent)}." if absent else ""))


def times_table(cases: dict[str, Case]) -> str:
    methods = list(dict.fromkeys(method for case in cases.values() for method in case))
    rows = [[name.partition("/")[2], *(case[method].text() if method in case else "" for method in methods),
             memory_text(case.get("auto"))] for name, case in cases.items()]
    return table(["Case", *methods, "Memory of auto"], rows)


def summary(cases: dict[str, Case]) -> str:
    """In Markdown."""
    sections = [f"## {title}\n\n{times_table(chosen)}\n"
                for title, prefix in (("Median times", "solve/"), ("Scaling", "scaling/"))
                if (chosen := {name: case for name, case in cases.items() if name.startswith(prefix)})]
    sections.append(f"## Targets\n\n{target_table(cases)}\n")
    if faults := disagreements(cases):
        sections.append("## Values disagree\n\n" + "".join(f"- {fault}\n" for fault in faults))
    return "\n".join(sections)


if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1]).is_file():
        sys.exit(__doc__)
    measured = read_cases(Path(sys.argv[1]))
    print(summary(measured))
    sys.exit(1 if disagreements(measured) else 0)
