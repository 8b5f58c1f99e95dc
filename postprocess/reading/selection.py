"""Which algorithms and problems a report covers, and under what names."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from ..errors import ReportError
from ..names import RunLabels, find_algorithm, no_run_labels
from ..study import LoggedProblem

_PARAMETER = re.compile(r"\s*[\w.-]+\s*=")


@dataclass(frozen=True, kw_only=True)
class Selection:
    """None means all. `algorithms` gives the order too. `rename` is a mapping or a list of "OLD=NEW"."""

    suite: str | None = None
    algorithms: Sequence[str] | None = None
    rename: Mapping[str, str] | Sequence[str] | None = None
    functions: Collection[int] | None = None
    dimensions: Collection[int] | None = None
    objectives: Collection[int] | None = None
    instances: Collection[int] | None = None
    run_labels: RunLabels = no_run_labels
    #: For functions chosen by name: it is given the numbers and names in the data, and returns `functions`.
    find_functions: Callable[[set[tuple[int, str]]], Collection[int]] | None = None
    #: On COCO's suites, `instances=None` means cocopp's ten unless this is set.
    all_instances: bool = False
    #: Beside bbob-biobj, `functions=None` means 1-55 on bbob-biobj-ext too, unless this is set.
    all_functions: bool = False

    def admits(self, problem: LoggedProblem, instance: int) -> bool:
        return (
            (self.functions is None or problem.function in self.functions)
            and (self.dimensions is None or problem.dimension in self.dimensions)
            and (self.objectives is None or problem.objectives in self.objectives)
            and (self.instances is None or instance in self.instances)
        )

    def chosen(self, logged_names: Mapping[str, str]) -> dict[str, list[str]]:
        """The names to show, in order, each with the data sets that it pools.

        `logged_names` maps each data set to the name in its logs, which several may share. A data set answers to
        its own name, to that one, and to its new name.
        """
        meanings = _inverted(logged_names) | {data_set: [data_set] for data_set in logged_names}
        shown = {data_set: data_set for data_set in logged_names} | self._new_names(meanings)
        if self.algorithms is not None:
            meanings |= _inverted(shown)
            words = [word for text in self.algorithms for word in split_names(text, meanings)]
            names = [find_algorithm(word, meanings, self.run_labels) for word in words]
            shown = {data_set: shown[data_set] for name in names for data_set in meanings[name]}
        if not shown:
            raise ReportError("No algorithm is selected.")
        return _inverted(shown)

    def _new_names(self, meanings: Mapping[str, list[str]]) -> dict[str, str]:
        rename = self.rename or {}
        pairs = rename.items() if isinstance(rename, Mapping) else [_old_and_new(text, meanings) for text in rename]
        new_names: dict[str, str] = {}
        for old, new in pairs:
            if not isinstance(new, str) or not new.strip() or not new.isprintable():
                raise ReportError(f"Each algorithm needs a printable name of its own, which {new!r} is not.")
            for data_set in meanings[find_algorithm(old, meanings, self.run_labels)]:
                if new_names.setdefault(data_set, new) != new:
                    raise ReportError(f"{data_set} is renamed twice: to {new_names[data_set]} and to {new}.")
        return new_names


def _inverted(names: Mapping[str, str]) -> dict[str, list[str]]:
    keys_by_name: dict[str, list[str]] = {}
    for key, name in names.items():
        keys_by_name.setdefault(name, []).append(key)
    return keys_by_name


def split_names(text: str, known: Collection[str]) -> list[str]:
    """Split at commas, except those inside a known name or between parameters, as in "A:x=1,y=2"."""
    folded = {name.casefold() for name in known}
    parts = text.split(",")
    words = []
    while parts:
        fitting = (n for n in range(len(parts), 0, -1) if ",".join(parts[:n]).strip().casefold() in folded)
        length = next(fitting, 1)
        while ":" in parts[0] and length < len(parts) and _is_parameter(parts[length], folded):
            length += 1
        words.append(",".join(parts[:length]))
        parts = parts[length:]
    return words


def _is_parameter(part: str, known: Collection[str]) -> bool:
    begins_a_name = any(name.partition(",")[0] == part.strip().casefold() for name in known)
    return _PARAMETER.match(part) is not None and not begins_a_name


def _old_and_new(text: str, known: Collection[str]) -> tuple[str, str]:
    """Split "OLD=NEW", where either name may hold "=" itself."""
    for old in sorted(known, key=len, reverse=True):
        rest = text.removeprefix(old + "=")
        if rest != text:
            return old, rest
    with_parameters = re.fullmatch(r"([^=]+:[^=]+=[^=,]+(?:,[^=]+=[^=,]+)*)=(.*)", text)
    if with_parameters:
        return with_parameters[1], with_parameters[2]
    old, separator, new = text.partition("=")
    if not separator:
        raise ReportError(f"Write a new name as OLD=NEW, not {text!r}.")
    return old, new
