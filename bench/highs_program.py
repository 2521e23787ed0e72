"""Gives an LP to a HiGHS executable as an MPS file, and takes the time from its log, which leaves out reading."""
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from lp_solvers import Model, Outcome
from scipy.sparse import csr_matrix, vstack

# The interior point solvers, by the value of HiGHS's option. Versions with only one know it as `ipm`.
SOLVERS = {"hipo": "HiPO", "ipx": "IPX", "ipm": "IPX"}
# As many as Duelfield has.
THREADS = 2
# The log has hundredths of a second, so "0.00" is at most this.
LEAST_SECONDS = 0.005
# HiGHS looks at its limit only between iterations, and reads the file first.
GRACE_SECONDS = 15
# Without crossover HiGHS may withhold "Optimal" over residuals. An objective this good still counts for it.
OBJECTIVE_ERROR = 1e-6


def mps_lines(model: Model) -> Iterator[str]:
    """Free MPS, which minimises. Row r0 is the objective."""
    inequalities = model.at_most_zero.shape[0]
    matrix = vstack([csr_matrix(-model.gain), model.at_most_zero, model.equal]).tocsc()
    yield "NAME game\nROWS\n N r0\n"
    yield from (f" {'L' if row <= inequalities else 'E'} r{row}\n" for row in range(1, matrix.shape[0]))
    yield "COLUMNS\n"
    starts, rows, entries = matrix.indptr.tolist(), matrix.indices.tolist(), matrix.data.tolist()
    for column, (start, end) in enumerate(zip(starts, starts[1:])):
        yield "".join(f" c{column} r{rows[k]} {entries[k]!r}\n" for k in range(start, end)) or f" c{column} r0 0\n"
    yield "RHS\n"
    yield from (f" sides r{row} {side!r}\n" for row, side in enumerate(model.sides.tolist(), inequalities + 1) if side)
    yield "BOUNDS\n"
    for column, (lower, upper) in enumerate(model.bounds.tolist()):
        if lower != 0:
            yield f" MI bounds c{column}\n" if lower == -np.inf else f" LO bounds c{column} {lower!r}\n"
        if upper != np.inf:
            yield f" UP bounds c{column} {upper!r}\n"
    yield "ENDATA\n"


def log_of(program: str, solver: str, model: Model, time_limit: float) -> str:
    """It runs in a folder of its own, since HiGHS writes a log file where it is."""
    program = str(Path(program).absolute()) if "/" in program else program
    with tempfile.TemporaryDirectory() as folder:
        with open(Path(folder) / "game.mps", "w") as file:
            file.writelines(mps_lines(model))
        # Early versions take a boolean for run_crossover, and understand `off` as one.
        (Path(folder) / "options.txt").write_text(
            f"solver = {solver}\nrun_crossover = off\ntime_limit = {time_limit!r}\nthreads = {THREADS}\n")
        return subprocess.run([program, "--options_file", "options.txt", "--model_file", "game.mps"], cwd=folder,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace",
                              timeout=time_limit + GRACE_SECONDS).stdout


def outcome_of(log: str, time_limit: float) -> Outcome:
    def field(name: str) -> str:
        found = re.findall(rf"^{name} *: *(.*\S)", log, re.MULTILINE)
        return str(found[-1]) if found else ""

    status, seconds = field("Model +status"), max(float(field("HiGHS run time") or 0), LEAST_SECONDS)
    near_enough = status == "Unknown" and float(field("P-D objective error") or "inf") <= OBJECTIVE_ERROR
    if (status == "Optimal" or near_enough) and field("HiGHS run time"):
        return {"status": "optimal", "seconds": seconds, "value": -float(field("Objective value"))}
    if status.startswith("Time limit"):
        return {"status": "time_limit", "seconds": max(seconds, time_limit)}
    return {"status": "failed: " + (status or log.strip().rpartition("\n")[2]), "seconds": seconds}


def solve(program: str, solver: str, model: Model, time_limit: float) -> Outcome:
    try:
        return outcome_of(log_of(program, solver, model, time_limit), time_limit)
    except subprocess.TimeoutExpired:
        return {"status": "time_limit", "seconds": time_limit}


def versions(program: str) -> dict[str, str]:
    """The name and version of each interior point solver that the program has, as trying them shows."""
    one = csr_matrix(np.ones((1, 1)))
    model = Model(np.ones(1), -one, one, np.ones(1), np.array([[0, np.inf]]))
    found = {}
    for solver, name in SOLVERS.items():
        if solver != "ipm" or "ipx" not in found:
            log = log_of(program, solver, model, GRACE_SECONDS)
            version = re.search(r"HiGHS \d[\d.]*", log)
            # An early version only warns of a solver that it does not know, and runs its simplex.
            refused = re.search(rf"^(WARNING|ERROR).*\b{solver}\b", log, re.MULTILINE | re.IGNORECASE)
            if version and not refused and outcome_of(log, GRACE_SECONDS).get("value") == 1:
                found[solver] = f"{version[0]} ({name})"
    if not found:
        raise ValueError(f"--highs {program}: it did not solve a trial LP as HiGHS does. It printed: {log[-300:]!r}")
    return found
