#!/usr/bin/python3
"""What a pipeline costs per job, beside the same `solve` commands in a shell loop.

Both run one job at a time. The pipeline also verifies and stores every result, and writes its table
and its report; the loop only prints summaries.
"""
import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CONFIG = """\
game: {type: blotto, troops: [6, 5], weights: [1, 2, 3]}
"""
LOOP = 'for weight in $(seq "$1"); do "$2" solve "$3" "game.weights[0]=$weight" || exit; done'
GROWTH = 10


def seconds_for(command: list[str | Path]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def pipeline_seconds(program: Path, config: Path, jobs: int, repetitions: int) -> float:
    """Repetitions make more jobs of the same games, so that only their number differs."""
    out = config.parent / f"run_{repetitions}"
    return seconds_for([program, "run", config, f"sweep={{'game.weights[0]': {{from: 1, to: {jobs}}}}}",
                        f"repetitions={repetitions}", "--out", out, "--jobs", "1", "--quiet"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path(__file__).resolve().parents[1] / "build/bin/duelfield")
    parser.add_argument("--jobs", type=int, default=1000,
                        help=f"of the comparison; the long sweep has {GROWTH} times as many (default: %(default)s)")
    options = parser.parse_args()
    program, jobs = options.program, options.jobs
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder) / "tiny.yaml"
        config.write_text(CONFIG)
        loop = seconds_for(["sh", "-c", LOOP, "sh", str(jobs), program, config])
        rows = [("shell loop", jobs, loop),
                ("pipeline", jobs, pipeline_seconds(program, config, jobs, 1)),
                ("pipeline", GROWTH * jobs, pipeline_seconds(program, config, jobs, GROWTH))]
    print("| Runner | Jobs | Seconds | ms per job | Ratio to the loop |\n|---|---:|---:|---:|---:|")
    for runner, count, seconds in rows:
        each = seconds / count
        print(f"| {runner} | {count:,} | {seconds:.1f} | {1000 * each:.1f} | {each / (loop / jobs):.2f} |")
    return 0


if __name__ == "__main__":
    sys.exit(main())
