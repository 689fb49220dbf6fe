"""Other forms of the model, fitted to the same data."""

from itertools import product

from ...basics.figures import exact
from ...errors import InputError
from ...history import History
from ..evidence import Candidate, Progress
from ..fit_options import FitOptions
from .problem import Problem
from .search import search

SHAPE_NAMES = {"schaefer": "Schaefer", "fox": "Fox", "pella": "Pella-Tomlinson"}


def in_words(options: FitOptions) -> str:
    start = "start estimated" if options.start == "estimated" else "starts unfished"
    named = {"none": "no creep", "proportional": "creep estimated", "additive": "additive creep"}
    creep = (
        named[options.creep] if isinstance(options.creep, str) else f"{exact(options.creep)}% creep"
    )
    return f"{SHAPE_NAMES[options.shape]}, {start}, {creep}"


def candidates(history: History, options: FitOptions, progress: Progress) -> tuple[Candidate, ...]:
    """Each shape and start, with creep and without: best AIC first. Any that cannot be fitted at
    all is left out."""
    creeps = dict.fromkeys(["none", "proportional", options.creep])
    starts = ["estimated"] if options.start_depletion else ["estimated", "unfished"]
    forms, found = list(product(SHAPE_NAMES, starts, creeps)), []
    for done, (shape, start, creep) in enumerate(forms):
        form = options.model_copy(update={"shape": shape, "start": start, "creep": creep})
        progress(done / len(forms), f"Fitting: {in_words(form)}")
        try:
            problem = Problem(history, form)
            best = search(problem).optima[0]
        except InputError:
            continue
        trouble = "on a bound" if best.bounds_reached else "" if best.converged else "unsettled"
        figures = (best.log_likelihood, best.figures["depletion"], best.figures["msy"])
        found.append(
            Candidate(in_words(form), form == options, problem.parameters, *figures, trouble)
        )
    return tuple(sorted(found, key=lambda candidate: candidate.aic))
