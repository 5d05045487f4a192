"""From what was typed or opened to a change of state, or to the question that must come first.

`understand` runs in a worker process. Each answer is a further `Input`, so a question needs no memory.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from explorer.state.subject import with_convention
from explorer.state.typed import Typed, from_form, parameter_needs_value
from explorer.views.source.terms import formula, shape
from solvers import InputError, Tensor
from solvers.basics.ambiguity import Alternative, Ambiguity
from solvers.basics.errors import ChoiceNeeded, listed
from solvers.basics.text import tidy
from solvers.formats.common.options import Reading
from solvers.formats.measured.conventions import CONVENTIONS
from solvers.formats.measured.crystals import CLASSES, describe
from solvers.formats.reading import read_bytes, read_text
from solvers.polynomials.constants import ValuesNeeded
from solvers.polynomials.form import Form
from solvers.polynomials.homogeneous import ParameterNeeded
from solvers.polynomials.names import typeset_name
from solvers.polynomials.outline import homogenized
from solvers.tensors.presets import shifted_along

_QUESTIONS = {
    "variable": "Which one is the tensor?",
    "convention": "What do the numbers stand for?",
    "crystal": "Which class is the crystal?",
    "symmetrize": "Make it symmetric?",
    "homogenize": (
        "If not, the lower terms can be multiplied by x² + y² + z², which leaves μ the same on the sphere."
    ),
}
_CONSENTS = {"symmetrize": "Average over all orderings", "homogenize": "Homogenize"}
_MATRIX_QUESTION = (
    "This 6 × 6 matrix may hold elastic constants, in Voigt's order 11, 22, 33, 23, 13, 12. What is it?"
)
# Each preview reads the input once more.
_MOST_PREVIEWED_BYTES, _MOST_PREVIEWS = 300_000, 12
_PREVIEWED_TERMS = 7


@dataclass(frozen=True)
class Input:
    """A file's bytes with its `name`, or text. `options` are those of `solvers.load`.

    If it `is_settled`, the user has accepted its usual reading.
    """

    content: bytes | str
    name: str = ""
    options: Mapping[str, Any] = field(default_factory=dict)
    is_settled: bool = False

    def given(self, **options: Any) -> "Input":
        return replace(self, options={**self.options, **options})


class Answer(NamedTuple):
    """`shown` is for its button. An answer that leads to no tensor has no `input`."""

    shown: dict[str, Any]
    input: Input | None


class Question(NamedTuple):
    """Either the user picks one of the `answers`, or gives the `values` of constants in the text `asked`."""

    text: str
    answers: tuple[Answer, ...] = ()
    values: Mapping[str, str] | None = None
    asked: Input | None = None
    dismiss: str = "Cancel"


class Outcome(NamedTuple):
    """A `change` of state, a `question`, or both. A polynomial comes with what it was `typed` as."""

    change: dict[str, Any] | None = None
    question: Question | None = None
    typed: Typed | None = None


def understand(given: Input) -> Outcome:
    try:
        read = _read(given)
    except ValuesNeeded as need:
        return Outcome(question=asking_values(need, given))
    except ChoiceNeeded as need:
        asked = "Does each row stand for all its orderings?" if need.choices == ("unique",) else ""
        text = f"{need.problem} {asked or _QUESTIONS[need.option]}"
        return Outcome(question=Question(text, _options(given, need.option, need.choices)))
    if read.ambiguity and not given.is_settled:
        return Outcome(question=_asking_which(given, read.ambiguity))
    if isinstance(read, Form):
        return _polynomial(given, read)
    if read.form and (read.form.constants or isinstance(given.content, str)):
        return _polynomial(given, read.form)
    change = {
        "entries": read.tensor,
        "title": with_convention(given.name[:200], read.convention),
        "provenance": (f"Read as: {read.format}.", *read.notes),
    }
    if not read.choices or given.is_settled:
        return Outcome(change)
    answers = _options(given, "convention", read.choices)
    return Outcome(change, Question(_MATRIX_QUESTION, answers, dismiss="Keep it as a plain matrix"))


def asking_values(need: ValuesNeeded, given: Input) -> Question:
    text = f"{need.request} here. You can then move each constant with a slider."
    return Question(text, values=need.values, asked=replace(given, content=need.example))


def _read(given: Input) -> Reading | Form:
    """A polynomial with a parameter is no one tensor, and gives only its form."""
    try:
        if isinstance(given.content, str):
            return read_text(given.content, **given.options)
        return read_bytes(given.content, given.name, **given.options)
    except ParameterNeeded as need:
        form = need.form
    if form.constants and not (form.ambiguity and not given.is_settled):
        raise parameter_needs_value(form)
    return form


def _polynomial(given: Input, form: Form) -> Outcome:
    """The text stays as it was typed, unless it took more than that text to read it."""
    typed = isinstance(given.content, str) and given.content.strip()
    text = typed if typed and tidy(typed) == form.text.strip() else form.text.strip()
    text = homogenized(text) if given.options.get("homogenize") else text
    return Outcome({"polynomial": text}, typed=from_form(form)._replace(text=text))


def _asking_which(given: Input, ambiguity: Ambiguity) -> Question:
    def answer(each: Alternative, is_taken: bool) -> Answer:
        label = _label(each.options.get("convention", ""), "convention") or f"As {each.label}"
        if not (each.text or each.options or is_taken):
            return Answer({"label": label, "note": f"For this, {each.advice}.", "disabled": True}, None)
        chosen = replace(given, content=each.text or given.content, is_settled=not (each.text or each.options))
        return _previewed(
            {"label": label, "code": each.options.get("convention", "")}, chosen.given(**each.options)
        )

    answers = (answer(each, not place) for place, each in enumerate(ambiguity.alternatives))
    return Question(f"{ambiguity.problem} Which did you mean?", tuple(answers))


def _options(given: Input, option: str, choices: tuple[str, ...]) -> tuple[Answer, ...]:
    if option in _CONSENTS:
        return (Answer({"label": _CONSENTS[option], "plain": True}, given.given(**{option: True})),)

    def answer(name: str) -> Answer:
        label, chosen = _label(name, option), given.given(**{option: name})
        shown = {"label": label or name, "code": name if label else ""}
        return (
            _previewed(shown, chosen)
            if len(choices) <= _MOST_PREVIEWS
            else Answer(shown | {"plain": True}, chosen)
        )

    return tuple(map(answer, choices))


def _label(name: str, option: str) -> str:
    if option == "crystal" and name in CLASSES:
        return f"{name.capitalize()}, from {describe(name, '')}"
    return CONVENTIONS[name].label if option == "convention" and name in CONVENTIONS else ""


def _previewed(shown: dict[str, Any], chosen: Input) -> Answer:
    """With the m, n and μ that this answer gives, or with why it gives none."""
    if len(chosen.content) > _MOST_PREVIEWED_BYTES:
        return Answer(shown, chosen)
    try:
        tensor, note = _example(chosen)
    except ChoiceNeeded as need:
        return Answer(shown | {"note": f"{need.problem} That is asked next."}, chosen)
    except InputError as error:
        return Answer(shown | {"note": str(error), "disabled": True}, None)
    return Answer(
        shown | {"shape": shape(tensor), "formula": formula(tensor, _PREVIEWED_TERMS), "note": note}, chosen
    )


def _example(chosen: Input) -> tuple[Tensor, str]:
    """The tensor, with any values that are still to be given, and a note that names those."""
    try:
        read = _read(chosen)
    except ValuesNeeded as need:
        tensor, note = _example(replace(chosen, content=need.example))
        shown = listed([f"{typeset_name(name)} = {value}" for name, value in need.values.items()], limit=12)
        return tensor, f"Shown for {shown}. You give the values next. {note}".strip()
    except ChoiceNeeded as need:
        for name in need.choices if need.option == "crystal" else ():
            with suppress(InputError):
                tensor, _ = _example(chosen.given(crystal=name))
                return tensor, f"Shown for the class {name}. You choose it next."
        if need.option != "homogenize":
            raise
        return _example(chosen.given(homogenize=True))[0], "Its terms of lower degree are raised with ‖x‖²."
    if isinstance(read, Reading):
        return read.tensor, ""
    family = from_form(read)
    assert family.direction is not None
    return shifted_along(family.base, family.direction, 1), f"Shown for {typeset_name(read.parameter)} = 1."
