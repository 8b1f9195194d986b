"""The second route: an `ipopt` executable, through Pyomo's own interface."""

import re
import shutil
import tempfile
from pathlib import Path

import numpy as np

from olgpy.errors import InputError
from olgpy.solver.diagnosis import Attempt, Floats
from olgpy.solver.options import ipopt_options
from olgpy.solver.problem import Problem

HOW_TO_GET = (
    "Install one with `conda install -c conda-forge ipopt` (on Windows, or without conda: "
    "`pip install idaes-pse`, then `idaes get-extensions`). Debian's and Ubuntu's packages and "
    "cyipopt hold the library only."
)


def find_executable(choice: str) -> str:
    """The path for a solver choice: `executable` means the `ipopt` on the PATH."""
    name = "ipopt" if choice.lower() == "executable" else str(Path(choice).expanduser())
    path = shutil.which(name)
    if path is None:
        raise InputError(
            f"Solver {choice!r}: no executable {name!r} was found. Choose embedded, executable, "
            f"or the path of an ipopt. {HOW_TO_GET}"
        )
    return path


class Executable:
    """Writes the model as an NL file for each attempt, with the scales as a suffix."""

    name = "executable"

    def __init__(self, problem: Problem, path: str, max_iterations: int) -> None:
        self._problem, self._path = problem, path
        options = ipopt_options(problem, max_iterations)
        # IPOPT applies constr_viol_tol before scaling, so `tol` alone must decide.
        options |= {"nlp_scaling_method": "user-scaling", "constr_viol_tol": 1e30}
        del options["print_level"]  # the log holds the iteration count
        # Older versions know some options only from a file, which the prefix asks for.
        self._options = {f"OF_{key}": value for key, value in options.items()}

    def attempt(self, values: Floats, columns: Floats, rows: Floats) -> Attempt:
        import pyomo.environ as pyomo

        problem, model = self._problem, self._problem.model
        variables = [problem.leaves.items[position] for position in problem.unknowns]
        before = problem.leaves.read()
        problem.leaves.write(values)
        model.scaling_factor = pyomo.Suffix(direction=pyomo.Suffix.EXPORT)
        scales = 1 / np.concatenate([columns, rows])
        model.scaling_factor.update(
            zip([*variables, *problem.constraints], scales.tolist(), strict=True)
        )
        try:
            return self._run(variables, values[problem.unknowns])
        finally:
            model.del_component("scaling_factor")
            problem.leaves.write(before)

    def _run(self, variables: list[object], start: Floats) -> Attempt:
        import pyomo.environ as pyomo
        from pyomo.common.errors import ApplicationError
        from pyomo.common.log import LoggingIntercept

        with tempfile.TemporaryDirectory() as scratch, LoggingIntercept(module="pyomo"):
            log = Path(scratch, "ipopt.log")
            try:
                results = pyomo.SolverFactory("ipopt", executable=self._path).solve(
                    self._problem.model,
                    options=self._options,
                    load_solutions=False,
                    logfile=str(log),
                )
            except (ApplicationError, OSError, ValueError) as error:
                raise InputError(
                    f"{self._path} did not run as an ipopt executable ({error}). {HOW_TO_GET}"
                ) from error
            text = log.read_text(errors="replace")
        iterations = re.search(r"Number of Iterations\.*: (\d+)", text)
        status = re.search(r"EXIT: (.*?)\.?$", text, re.M)
        if status is None:
            raise InputError(f"{self._path} did not run as an ipopt executable. {HOW_TO_GET}")
        found = results.solution(0).variable if len(results.solution) else {}
        symbol_of = results._smap.byObject
        unknowns = np.array(
            [
                found.get(symbol_of.get(id(variable)), {"Value": value})["Value"]
                for variable, value in zip(variables, start, strict=True)
            ]
        )
        converged = pyomo.check_optimal_termination(results) or "Feasible point" in status[1]
        return Attempt(unknowns, converged, status[1], int(iterations[1]) if iterations else 0)
