"""Reading a polynomial: as it stands if that works, and otherwise in the one other way that does."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from solvers.basics.errors import ChoiceNeeded, InputError, quoted
from solvers.polynomials import ambiguous
from solvers.polynomials.constants import ValuesNeeded, read_constants
from solvers.polynomials.homogeneous import Choices, Form, homogeneous_form
from solvers.polynomials.letters import read_letters
from solvers.polynomials.names import plain_name, split_name
from solvers.polynomials.outline import NO_VALUE, Outline, is_homogenized, outline
from solvers.polynomials.variables import MixedStyles

__all__ = ["Form", "read_family", "read_form"]

# Each further reading costs as much as the first, so a long text that a program printed is read once.
_LONGEST_READ_AGAIN = 10_000


def read_form(
    text: str,
    *,
    dimension: int | None = None,
    order: int | None = None,
    homogenize: bool = False,
    free: str = "",
) -> Form:
    """`order` matters only for "0". `homogenize` raises terms of lower degree with x² + y² + z².

    The constant called `free` must enter linearly. Its value is set aside, and it is the form's parameter.
    """
    parts = outline(text)
    return _read(parts, Choices(dimension, order, homogenize or is_homogenized(parts.text), plain_name(free)))


def read_family(text: str, homogenize: bool) -> Form:
    """A form that has a parameter. So a letter that may be a constant without a value is taken for one."""
    try:
        form = read_form(text, homogenize=homogenize)
        for other in form.ambiguity.alternatives if form.ambiguity and not form.parameter else ():
            if any(each.value == NO_VALUE for each in outline(other.text).definitions):
                form = read_form(other.text, homogenize=homogenize)
    except ValuesNeeded as need:
        if len(need.names) > 1:
            raise InputError(f"{need} Leave only one without a value, to be the parameter.") from None
        example = read_form(need.example, homogenize=homogenize)
        if any(each.enters != "linearly" for each in example.constants if each.name in need.names):
            raise InputError(
                f"The parameter {quoted(need.names[0])} must enter linearly, and does not."
            ) from None
        form = read_form(need.example, homogenize=homogenize, free=need.names[0])
    if not form.parameter:
        raise InputError(
            "The polynomial has no parameter. Leave one constant without a value, as t is in "
            "“x^3 + y^3 + t xyz”."
        )
    return form


def _read(parts: Outline, choices: Choices) -> Form:
    if names := [each.name for each in read_constants(parts).values() if each.value is None]:
        return _without_values(parts, names, choices)
    try:
        letters = read_letters(parts)
        form, roles = homogeneous_form(parts, letters, choices)
    except ChoiceNeeded:
        raise
    except InputError as error:
        is_costly = len(parts.text) > _LONGEST_READ_AGAIN or "long numbers" in str(error)
        if found := None if is_costly else _read_otherwise(parts, choices, error):
            return found
        raise
    return replace(form, ambiguity=ambiguous.ambiguity_of(parts, letters, roles, choices.dimension))


def _read_otherwise(parts: Outline, choices: Choices, error: InputError) -> Form | None:
    """The first other reading that gives a form, or that stops only at a question."""
    failures: list[InputError] = []
    for text, names in _other_texts(parts, choices):
        try:
            other = outline(text)
            return _without_values(other, names, choices, error) if names else _read(other, choices)
        except (ChoiceNeeded, ValuesNeeded) as question:
            raise question from None
        except InputError as failure:
            failures += [failure] if names else []
    # With K1 beside x, the reading with constants comes further, and so knows the true fault.
    if failures and isinstance(error, MixedStyles):
        raise failures[0] from None
    return None


def _other_texts(parts: Outline, choices: Choices) -> Iterator[tuple[str, Sequence[str]]]:
    """Each with the names in it that lack a value."""
    with suppress(InputError):
        letters = read_letters(parts)
        proposals = [] if letters.listed else [ambiguous.as_names(parts, letters)]
        if choices.dimension is not None:
            proposals.append(ambiguous.as_radius(parts, letters, []))
        yield from ((each[1].text, ()) for each in proposals if each and each[1].text != parts.text)
    with suppress(InputError):
        for names in ambiguous.possible_constants(parts):
            yield parts.with_values(dict.fromkeys(names, NO_VALUE)), names


def _without_values(
    parts: Outline, names: Sequence[str], choices: Choices, error: InputError | None = None
) -> Form:
    """One linear constant is the parameter. Others are asked for, if the text can be read with any values.

    `error` is why the text could not be read with these letters as coordinates.
    """
    example, form = _with_some_values(parts, names, choices)
    # A word may be a title, and a letter that is a term of its own may have lost an exponent.
    has_word = any(ambiguous.is_word(split_name(name)[0]) for name in names)
    doubt = str(error or "") if has_word or (len(names) == 1 and form.lowest_degree == 0) else ""
    is_linear = all(each.enters == "linearly" for each in form.constants if each.name in names)
    if len(names) > 1 or not is_linear or form.parameter or doubt:
        raise ValuesNeeded(names, example, doubt)
    form = _read(outline(example), choices._replace(free=plain_name(names[0])))
    unset = [
        each._replace(text=NO_VALUE, value=None) if each.name in names else each for each in form.constants
    ]
    if ambiguity := form.ambiguity:
        others = (
            replace(each, text=outline(each.text).with_values({names[0]: NO_VALUE}))
            for each in ambiguity.alternatives
        )
        ambiguity = replace(ambiguity, alternatives=tuple(others))
    return replace(form, constants=tuple(unset), text=parts.text, ambiguity=ambiguity)


def _with_some_values(parts: Outline, names: Sequence[str], choices: Choices) -> tuple[str, Form]:
    """Ones if they will do. Others get past 1/(a − b), x^n and √(1 − a²)."""
    failures = []
    for pattern in ("1", "{}", "1/{}"):
        text = parts.with_values({name: pattern.format(count) for count, name in enumerate(names, 2)})
        other = outline(text)
        try:
            return text, homogeneous_form(other, read_letters(other), choices._replace(homogenize=True))[0]
        except InputError as error:
            failures.append(error)
    raise failures[0]
