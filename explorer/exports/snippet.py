"""Python code that reproduces what is on screen. The user's text enters it only through `repr`."""

from collections.abc import Mapping
from typing import Any

from explorer.scene.frame import Runs
from explorer.state.subject import Subject
from solvers.basics.rationals import fraction_text
from solvers.basics.storage import entries, exact_entries
from solvers.methods.settings import Settings
from solvers.polynomials.terms import polynomial_text

_MOST_ENTRIES_INLINE = 500


def snippet(choices: Mapping[str, Any], runs: Runs) -> str:
    lines = [
        "import solvers",
        "",
        *_tensor_lines(choices, runs.frame.subject),
        "",
        "spectrum = solvers.eigenpairs(tensor)",
        "print(spectrum)",
        "",
        f"start = {runs.start.tolist()!r}",
        "traces = [",
        *(
            f"    solvers.solve(tensor, start, {_options(settings)}),"
            for settings in runs.frame.settings.values()
        ),
        "]",
        "for trace in traces:",
        "    print(trace.method, trace.outcome, trace.steps, trace.value)",
    ]
    return "\n".join(lines) + "\n"


def _options(settings: Settings) -> str:
    usual = vars(Settings(settings.method))
    changed = (f"{name}={value!r}" for name, value in vars(settings).items() if value != usual[name])
    method = repr(settings.method) if isinstance(settings.method, str) else f"solvers.{settings.method!r}"
    return ", ".join([method, *changed])


def _tensor_lines(choices: Mapping[str, Any], subject: Subject) -> list[str]:
    tensor, source = subject.tensor, choices["tensor"]
    dimension = "" if tensor.dimension == 3 else f", dimension={tensor.dimension}"
    if subject.is_t_omega:
        return [f"tensor = solvers.t_omega({fraction_text(subject.omega)!r}{dimension})"]
    if not subject.omega and source == "random":
        kind = "" if choices["kind"] == "gaussian" else f", kind={choices['kind']!r}"
        rank = f", rank={choices['rank']}" if choices["kind"] == "low-rank" else ""
        return [
            f"tensor = solvers.random_tensor({tensor.order}{dimension}, seed={choices['seed']}{kind}{rank})"
        ]
    if source == "polynomial" and (subject.parameter or not subject.omega):
        is_free = subject.parameter and not subject.formula
        options = f", omega={fraction_text(subject.omega)!r}" if is_free else ""
        options += dimension if subject.is_planar else ""
        return [f"tensor = solvers.Tensor.from_polynomial({choices['polynomial']!r}{options})"]
    if not subject.omega and source not in ("entries", "t-omega"):
        return [f"tensor = solvers.preset({source!r})"]
    if entries(tensor).size > _MOST_ENTRIES_INLINE:
        return [
            "# Download the tensor as .json, and give it this name.",
            "tensor = solvers.load('tensor.json')",
        ]
    order = "" if entries(tensor).any() else f", order={tensor.order}"
    lines = [f"tensor = solvers.Tensor.from_polynomial({polynomial_text(tensor)!r}{dimension}{order})"]
    if exact_entries(tensor) is None:
        lines.append("tensor = solvers.Tensor.from_array(tensor.to_array())  # as floats, like the original")
    return lines
