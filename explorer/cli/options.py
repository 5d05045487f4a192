"""What the commands share: SOURCE with its options, and the choice of a method."""

import re
from collections.abc import Callable
from textwrap import wrap
from typing import Any

import click

from explorer.cli.terminal import warn

# No option begins like this, so it can only be a polynomial.
_NEGATIVE_POLYNOMIAL = re.compile(r"-(?:[^-a-wA-W]|[^-o].*[\^*²³(\[ +])")

_SOURCE_OPTIONS = (
    click.option("--omega", metavar="W", help="A polynomial's parameter, or ω of t-omega (0.05), such as 1/9."),
    click.option("--order", type=int, metavar="M", help="The order of random.  [default: 4]"),
    click.option("--dimension", type=int, metavar="N", help="The dimension, where SOURCE leaves it open."),
    click.option("--seed", type=int, metavar="S", help="The seed of random.  [default: 1]"),
    click.option(
        "--variable", metavar="NAME", help="Which array of a .mat or .npz file, or sheet of an .xlsx."
    ),
    click.option(
        "--convention",
        metavar="NAME",
        help="For spherical harmonics: sh-mrtrix, sh-dipy, sh-descoteaux07 or sh-tournier07-legacy. For "
        "elastic constants: stiffness, compliance or young. For a 3 × 6 matrix: piezo. For samples: moment-3 "
        "or moment-4. For kurtosis: dipy, mrtrix or lexicographic. For a sparse .tns: unique.",
    ),
    click.option(
        "--crystal",
        metavar="CLASS",
        help="Fill in elastic constants for a cubic, hexagonal, trigonal, tetragonal or orthorhombic crystal.",
    ),
    click.option("--symmetrize", is_flag=True, help="Average a file's array over all orderings of its axes."),
    click.option("--homogenize", is_flag=True, help="Raise a polynomial's terms of lower degree."),
)


class SourceCommand(click.Command):
    """A command that takes SOURCE, which may be a polynomial that starts with a minus."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        options = [option for option in self.params if isinstance(option, click.Option)]
        valued = {name for option in options if not option.is_flag for name in option.opts}
        flags: list[str] = []
        sources: list[str] = []
        words = iter(args)
        for word in words:
            if word == "--":
                sources += words
            elif word in valued:
                if (value := next(words, None)) is None:
                    raise click.UsageError(f"{word} needs a value.")
                flags += [word, value]
            elif word.startswith("-") and len(word) > 1 and not _NEGATIVE_POLYNOMIAL.match(word):
                flags.append(word)
            else:
                sources.append(word)
        if len(sources) > 1:
            from explorer.cli.source import too_many_sources

            # An unknown option is the likelier cause, for its value then looks like a second SOURCE.
            self.make_parser(ctx).parse_args(flags)
            raise too_many_sources(sources)
        return super().parse_args(ctx, [*flags, "--", *sources])

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from solvers.tensors.presets import PRESETS

        with formatter.section("SOURCE is one of"):
            formatter.write_dl(
                [
                    ("a preset", "\b\n" + "\n".join(wrap(", ".join(PRESETS), 60, break_on_hyphens=False))),
                    ("random", "with --order, --dimension and --seed"),
                    ("a file", ".csv, .tsv, .txt, .xlsx, .json, .npy, .npz, .mat or .tns"),
                    ("text", 'in quotes: a polynomial such as "x^3 + y^3 - 3xyz", a table or an array'),
                    ("-", "standard input"),
                ]
            )


def source_options(function: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_SOURCE_OPTIONS):
        function = option(function)
    return function


def method_options(remark: str) -> Callable[[Any], Any]:
    """--method and --step, for `chosen_method`."""
    from solvers.methods.registry import METHODS

    named = click.option(
        "--method",
        type=click.Choice(list(METHODS), case_sensitive=False),
        metavar="NAME",
        help=f"{', '.join(METHODS)}.  [default: {remark}]",
    )
    own = click.option(
        "--step", metavar="FORMULA", help='A method of your own, such as "x - 0.5 tangent_solve(H, g)".'
    )
    return lambda function: named(own(function))


def chosen_method(name: str | None, step: str | None) -> Any:
    """A method's name, a formula's method, or None if neither is given."""
    from solvers.methods.formula import Formula

    if name is not None and step is not None:
        raise click.UsageError("--method and --step each choose the method. Give only one.")
    if step is None:
        return name
    formula = Formula(step)
    for doubt in formula.doubts:
        warn(f"Warning: {doubt}")
    return formula
