"""Gives one and the same LP to SciPy's HiGHS or to Clp, and times only the solver."""
import ctypes
import ctypes.util
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.sparse import csr_matrix, vstack

Array = NDArray[Any]
Outcome = dict[str, str | float]


@dataclass
class Model:
    """Maximise gain . z, where at_most_zero z <= 0, equal z = sides, and z lies between the two columns of bounds."""
    gain: Array
    at_most_zero: csr_matrix
    equal: csr_matrix
    sides: Array
    bounds: Array
    scipy_method: str = "highs-ipm"


def versions() -> dict[str, str]:
    """Each solver's name and version. SciPy's HiGHS tells its own only in its log."""
    log = subprocess.run([sys.executable, "-c", "import scipy.optimize as s; s.linprog([1], options={'disp': True})"],
                         capture_output=True, text=True).stdout
    highs = re.search(r"HiGHS [\d.]+", log)
    clp = ctypes.CDLL(ctypes.util.find_library("Clp"))
    clp.Clp_Version.restype = ctypes.c_char_p
    return {"highs": f"{highs[0] if highs else 'HiGHS'} of SciPy {scipy.__version__}",
            "clp": f"Clp {clp.Clp_Version().decode()}"}


def solve_on_highs(model: Model, time_limit: float) -> Outcome:
    start = time.perf_counter()
    lp = linprog(-model.gain, model.at_most_zero, np.zeros(model.at_most_zero.shape[0]), model.equal, model.sides,
                 model.bounds, method=model.scipy_method, options={"time_limit": time_limit})
    seconds = time.perf_counter() - start
    if lp.success:
        return {"status": "optimal", "seconds": seconds, "value": -lp.fun}
    return {"status": "time_limit" if seconds >= time_limit else f"failed: {lp.message}", "seconds": seconds}


def solve_on_clp(model: Model, time_limit: float) -> Outcome:
    """Presolve and dual simplex, which beat Clp's automatic choice, its primal simplex and its barrier on flow LPs."""
    clp = ctypes.CDLL(ctypes.util.find_library("Clp"))
    clp.Clp_newModel.restype, clp.Clp_objectiveValue.restype = ctypes.c_void_p, ctypes.c_double
    matrix = vstack([model.at_most_zero, model.equal]).tocsc()
    inequalities, largest = model.at_most_zero.shape[0], np.finfo(float).max
    indices = [np.ascontiguousarray(array, np.intc) for array in (matrix.indptr, matrix.indices)]
    numbers = [np.clip(array, -largest, largest) for array in (
        matrix.data, model.bounds[:, 0], model.bounds[:, 1], -model.gain,
        np.concatenate([np.full(inequalities, -np.inf), model.sides]),
        np.concatenate([np.zeros(inequalities), model.sides]))]
    lp = ctypes.c_void_p(clp.Clp_newModel())
    clp.Clp_setLogLevel(lp, 0)
    clp.Clp_loadProblem(lp, matrix.shape[1], matrix.shape[0], *(array.ctypes for array in indices + numbers))
    clp.Clp_setMaximumSeconds(lp, ctypes.c_double(time_limit))  # Of CPU time, so never early.
    start = time.perf_counter()
    clp.Clp_initialDualSolve(lp)
    seconds = time.perf_counter() - start
    status, value = clp.Clp_status(lp), -clp.Clp_objectiveValue(lp)
    clp.Clp_deleteModel(lp)
    if status == 0:
        return {"status": "optimal", "seconds": seconds, "value": value}
    return {"status": "time_limit" if seconds >= time_limit else f"failed: Clp status {status}", "seconds": seconds}
