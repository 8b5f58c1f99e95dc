"""From what users give to reports and figures, to what `postprocess` takes; and its errors back."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from bbob_emo._internal import postprocess, suites
from bbob_emo.core.choosing import ALL, LARGEST_CHOICE, Choice, choice, functions_in, numbers_in, one_number
from bbob_emo.core.counts import Count
from bbob_emo.core.errors import InputError, input_error
from bbob_emo.core.values import listed, text

Location = str | os.PathLike[str]
Numbers = str | int | Iterable[int]


def optional_numbers(value: Numbers | Choice | None, kind: str) -> frozenset[int] | None:
    """The chosen numbers, or None for all."""
    parts = ALL if value is None else choice(value, kind)
    return None if parts == ALL else frozenset(numbers_in(parts, kind, LARGEST_CHOICE))


def typed_problems(
    study: "postprocess.Study", functions: Numbers | None, dimension: int | str | None, objectives: int | str | None
) -> tuple[set[int] | None, int | None, int | None]:
    """A choice among the study's problems, from the user's spelling, such as "ZDT1-ZDT3" and "10-D", to numbers."""
    named = {(problem.function, problem.name) for problem in study.problems}
    parts = ALL if functions is None else choice(functions, "functions")
    return (
        None if parts == ALL else functions_in(parts, named, suites.function_aliases()),
        None if dimension is None else one_number(dimension, "dimension"),
        None if objectives is None else one_number(objectives, "objectives"),
    )


def typed_focus(
    highlight: str | Sequence[str] | None, max_budget: str | int | None
) -> tuple[list[str], "postprocess.BudgetLimit | None"]:
    """The options that change how figures are drawn, from the user's spelling, such as "1000n"."""
    names = [] if highlight is None else texts(highlight, "highlight")
    if max_budget is None:
        return names, None
    count = Count.parse(max_budget, "max_budget")
    return names, postprocess.BudgetLimit(float(count.number), count.per_variable)


def with_indicators(study: "postprocess.Study", indicators: str | Sequence[str] | None) -> "postprocess.Study":
    if indicators is None:
        return study
    return replace(study, indicators=postprocess.indicators.chosen_indicators(texts(indicators, "indicators")))


def texts(value: str | Sequence[str], what: str) -> list[str]:
    return [text(item, what) for item in listed(value)]


def file_path(path: Location, what: str) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"{what} must be the path of a file, not {path!r}")
    return Path(path).expanduser()


def reference_name(reference: Location, what: str) -> str | Path:
    """The name of a table that needs no file, in any letter case, or else a path."""
    names = postprocess.reference_table.COCO, postprocess.reference_table.BEST_KNOWN
    name = reference.strip().casefold().replace("_", "-") if isinstance(reference, str) else None
    return name if name in names else file_path(reference, what)


@contextmanager
def input_errors() -> Iterator[None]:
    """Raise the errors of `postprocess`, which knows nothing of this package, as its `InputError`."""
    try:
        yield
    except postprocess.ReportError as error:
        raise input_error(error) from None
