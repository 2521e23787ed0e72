#!/usr/bin/python3
"""Measures Duelfield beside its baselines, prints the speed targets as measured, and writes a report.

Exits with 1 if two methods disagree on a value or a step fails. A missed target is shown, but is no failure.
"""
import argparse
import json
import subprocess
import sys
from pathlib import Path

import highs_program
import lp_solvers
import summary
import timings

HERE = Path(__file__).resolve().parent
# The smoke run has no time to measure Y, and no target that needs it.
SMOKE_YARDSTICK_SECONDS = 3.0


def seconds(text: str) -> float:
    if not 0 < float(text) < float("inf"):
        raise argparse.ArgumentTypeError("must be a positive number")
    return float(text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="./dev bench", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="The default run takes about ten minutes, and needs a quiet machine.\n"
               "`./dev bench --no-cliffs` sweeps random games instead; see `./dev bench --no-cliffs --help`.")
    size = parser.add_mutually_exclusive_group()
    size.add_argument("--large", dest="suite", action="store_const", const="large", default="default",
                      help="add the large cases, and give every baseline more time; takes an hour or more")
    size.add_argument("--smoke", dest="suite", action="store_const", const="smoke", default="default",
                      help="only tiny cases, to check in seconds that the benchmark works")
    parser.add_argument("--filter", default="", metavar="TEXT",
                        help="only the benchmarks whose name contains TEXT, or any of 'TEXT|TEXT|...'")
    rivals = parser.add_mutually_exclusive_group()
    rivals.add_argument("--highs", default="", metavar="PROGRAM",
                        help="also time this HiGHS executable on the LPs, with each of its interior point solvers")
    rivals.add_argument("--no-baselines", action="store_true", help="only Duelfield's own solves, and Y")
    parser.add_argument("--yardstick", type=seconds, metavar="SECONDS", help="take this as Y, and do not measure it")
    parser.add_argument("--compare", type=Path, metavar="FILE",
                        help="an earlier benchmark.json; lists the solves that got more than a quarter slower")
    parser.add_argument("--list", action="store_true", help="print the benchmarks' names, and run nothing")
    parser.add_argument("--out", type=Path, metavar="DIR", help="for the results (default: build/benchmark)")
    parser.add_argument("--build", type=Path, default=HERE.parent / "build", metavar="DIR",
                        help="the build to measure (default: build)")
    return parser.parse_args()


def pipeline_overhead(program: Path, suite: str) -> list[str | Path]:
    size = ["--jobs", "3"] if suite == "smoke" else []
    return [sys.executable, "-B", HERE / "pipeline_overhead.py", "--program", program, *size]


def main() -> int:
    options = parse_options()
    measurer, program = options.build / "bin" / "duelfield_bench", options.build / "bin" / "duelfield"
    # Read first, since this run may replace the file.
    earlier = timings.read_runs([options.compare]) if options.compare else None
    highs_versions = highs_program.versions(options.highs) if options.highs else {}
    yardstick = options.yardstick or (SMOKE_YARDSTICK_SECONDS if options.suite == "smoke" else None)
    plan = json.dumps({"suite": options.suite, "filter": [text for text in options.filter.split("|") if text],
                       "baselines": not options.no_baselines, "yardstick_seconds": yardstick,
                       "highs": options.highs, "highs_solvers": list(highs_versions)})
    names = subprocess.check_output([measurer, "list", plan], text=True)
    if not names:
        print(f"bench: no benchmark's name contains '{options.filter}'; see --list", file=sys.stderr)
        return 2
    if options.list:
        print(names, end="")
        return 0
    out = options.out or options.build / "benchmark"
    out.mkdir(parents=True, exist_ok=True)
    results, tables, report = out / "benchmark.json", out / "summary.md", out / "report.html"
    # An interrupted run must not cost the last complete one.
    unfinished = out / "benchmark.json.part"
    context = [f"solver_{solver}={name}" for solver, name in (lp_solvers.versions() | highs_versions).items()]
    context += [f"yardstick_seconds={yardstick}"] if yardstick else []
    subprocess.check_call([measurer, "run", plan, f"--benchmark_out={unfinished}",
                           f"--benchmark_context={','.join(context)}"])
    unfinished.replace(results)

    run = timings.read_runs([results])
    tables.write_text(summary.summary(run, earlier))
    print(f"\n{tables.read_text()}", flush=True)
    last_steps = [] if options.filter or options.no_baselines else [pipeline_overhead(program, options.suite)]
    last_steps.append([program, "report", results, "--out", report])
    failures = sum(subprocess.call(step) != 0 for step in last_steps)
    print(f"The results are in {out}")
    return 1 if failures or timings.disagreements(run) else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        print(f"bench: {error}", file=sys.stderr)
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
