"""Tables of best-known hypervolumes for bbob-biobj and bbob-biobj-ext. docs/reference-values.md describes the file."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import ReportError
from ..measures import best2016
from ..study import REFERENCE_VALUE_TOLERANCE
from .trees import check_version

FORMAT_VERSION = 1
SUITES = ("bbob-biobj", "bbob-biobj-ext")
FUNCTIONS = range(1, 93)
DIMENSIONS = (2, 3, 5, 10, 20, 40)
#: Few solvers had run in this dimension when COCO's values were made.
WEAK_DIMENSION = 40
WEAK_VALUES = "COCO's reference values in 40-D are weak, some by more than 0.1, so fractions there are too high."
#: The hypervolume of the true front of f1, on every instance.
TWO_SPHERES = 5 / 6
COCO = "coco"
BEST_KNOWN = "best-known"
BEST_KNOWN_FILE = best2016.REFERENCE_VALUES_FILE.with_name(f"{BEST_KNOWN}.json")

_KIND = "bbob-emo reference hypervolumes"
_COLUMNS = ["function", "dimension", "instance", "hypervolume", "origin", "precision"]
_HASH_DIGITS = 8  # in captions


class ProblemInstance(NamedTuple):
    """What has one reference value. Functions 1-55 are the same in both suites."""

    function: int
    dimension: int
    instance: int

    def __str__(self) -> str:
        return f"f{self.function} in {self.dimension}-D, instance {self.instance}"


class Origin(NamedTuple):
    """Where a value comes from: the `algorithm` of the best single run or that led the search, and how it was made."""

    algorithm: str
    method: str


COCO_ORIGIN = Origin("COCO", "COCO's own value, as coco-experiment 2.8.2 logs it (BSD licence)")


class Entry(NamedTuple):
    """A reference value. `precision` is the hardest target that can be trusted with it, if that was measured."""

    hypervolume: float
    origin: Origin
    precision: float | None = None


class PrecisionSample(NamedTuple):
    """The evidence for a precision: how far a `procedure` fell short of the best-known values on some `problems`."""

    dimension: int
    procedure: str
    problems: int
    median_gap: float
    largest_gap: float
    precision: float


@dataclass(frozen=True, eq=False)
class ReferenceTable:
    """Reference values, each of which is possible. A problem that has none has no entry."""

    name: str
    version: int
    entries: Mapping[ProblemInstance, Entry]
    samples: tuple[PrecisionSample, ...] = ()

    def __post_init__(self) -> None:
        for problem, entry in self.entries.items():
            check_possible(problem, entry.hypervolume, entry.origin.algorithm)

    @cached_property
    def hash(self) -> str:
        """The SHA-256 of the content. The file's encoding and layout do not count."""
        return _hash(self._content())

    @property
    def label(self) -> str:
        """Such as "best-known v2 1a2b3c4d"."""
        return f"{self.name} v{self.version} {self.hash[:_HASH_DIGITS]}"

    @property
    def title(self) -> str:
        """The `label` in words."""
        return f"the table {self.name} (version {self.version}, hash {self.hash[:_HASH_DIGITS]})"

    def improved(
        self, candidates: Iterable[tuple[ProblemInstance, Entry]], samples: Iterable[PrecisionSample] = ()
    ) -> "ReferenceTable":
        """The next version, with the higher value of each problem. It is this very table if nothing changes."""
        entries = dict(self.entries)
        for problem, new in candidates:
            check_possible(problem, new.hypervolume, new.origin.algorithm)
            old = entries.get(problem, new)
            higher = new if new.hypervolume > old.hypervolume + REFERENCE_VALUE_TOLERANCE else old
            # The higher value is at least as close to the truth as either.
            precisions = [entry.precision for entry in (old, new) if entry.precision is not None]
            entries[problem] = higher._replace(precision=min(precisions, default=None))
        latest = {(sample.dimension, sample.procedure): sample for sample in (*self.samples, *samples)}
        all_samples = tuple(sorted(latest.values()))
        if entries == self.entries and all_samples == self.samples:
            return self
        return replace(self, version=self.version + 1, entries=entries, samples=all_samples)

    def text(self) -> str:
        """The file's content: JSON, with a line for each origin, sample and entry."""
        content = self._content()
        lists = {key: content.pop(key) for key in ("origins", "samples", "entries")}
        parts = [json.dumps(content | {"hash": self.hash})[1:-1]]
        for key, rows in lists.items():
            lines = ",\n".join(json.dumps(row, separators=(",", ":") if key == "entries" else None) for row in rows)
            parts.append(f'"{key}": [\n{lines}\n]')
        return "{" + ",\n".join(parts) + "}\n"

    def _content(self) -> dict[str, Any]:
        rows = sorted(self.entries.items())
        origins = {origin: place for place, origin in enumerate(dict.fromkeys(entry.origin for _, entry in rows))}
        return {
            "format_version": FORMAT_VERSION,
            "kind": _KIND,
            "name": self.name,
            "version": self.version,
            "columns": _COLUMNS,
            "origins": [origin._asdict() for origin in origins],
            "samples": [sample._asdict() for sample in self.samples],
            "entries": [[*problem, e.hypervolume, origins[e.origin], e.precision] for problem, e in rows],
        }


def check_possible(problem: ProblemInstance, hypervolume: float, whose: str) -> None:
    """Raise a `ReportError` if no set of points can have this hypervolume, which would spoil a table for good."""
    if problem.function not in FUNCTIONS or problem.dimension not in DIMENSIONS or problem.instance < 1:
        raise ReportError(f"{whose} has a value for {problem}, which is no problem of {' or '.join(SUITES)}.")
    if not 0 < hypervolume < 1 or (problem.function == 1 and hypervolume > TWO_SPHERES):
        limit = "5/6" if problem.function == 1 else "1"
        raise ReportError(
            f"{whose} has the hypervolume {hypervolume:.12g} on {problem}, but a true one lies between 0 and {limit}."
        )


@cache
def coco_table() -> ReferenceTable:
    """COCO's values, without its placeholders."""
    entries = {
        ProblemInstance(function, dimension, instance): Entry(value, COCO_ORIGIN)
        for (function, dimension), values in best2016.reference_values().items()
        for instance, value in zip(best2016.INSTANCES, values.tolist(), strict=True)
    }
    return ReferenceTable(COCO, 1, entries)


def has_good_coco_value(problem: ProblemInstance) -> bool:
    """Whether COCO's value is one that all 58 targets are used with. A higher one is then good too."""
    return problem.dimension != WEAK_DIMENSION and problem in coco_table().entries


def is_weak(problem: ProblemInstance, entry: Entry) -> bool:
    """Whether this is one of COCO's values in 40-D, and no search of known precision has raised or confirmed it."""
    return entry.origin == COCO_ORIGIN and entry.precision is None and not has_good_coco_value(problem)


def find_table(reference: str | Path) -> ReferenceTable | None:
    """The table with this name, or in the file at this path. It is None for a file of another kind."""
    if reference == COCO:
        return coco_table()
    file = BEST_KNOWN_FILE if reference == BEST_KNOWN else Path(reference)
    try:
        content = json.loads(file.read_bytes())
    except OSError as error:
        raise ReportError(
            f"Cannot read the reference file {file}: {error.strerror}. The tables that need no file are {COCO} and "
            f"{BEST_KNOWN}."
        ) from None
    except ValueError as error:
        raise ReportError(f"{file} is damaged, or is no file that `bbob-emo reference` wrote: {error}.") from None
    if not isinstance(content, dict) or content.get("kind") != _KIND:
        return None
    check_version(content.get("format_version"), str(file), FORMAT_VERSION)
    if content.pop("hash", None) != _hash(content):
        raise ReportError(
            f"{file} is damaged or was edited: its content does not have its hash. Get the file again, and change it "
            "only with `bbob-emo reference`."
        )
    try:
        return _table(content)
    except (KeyError, IndexError, TypeError, ValueError) as error:
        raise ReportError(f"{file} is damaged: {error}") from None


def read_table(reference: str | Path) -> ReferenceTable:
    """As `find_table`, but a file of another kind is an error."""
    table = find_table(reference)
    if table is None:
        raise ReportError(f"{reference} is no table of reference hypervolumes for {' and '.join(SUITES)}.")
    return table


def _table(content: dict[str, Any]) -> ReferenceTable:
    origins = [Origin(**origin) for origin in content["origins"]]
    entries = {
        ProblemInstance(*problem): Entry(hypervolume, origins[origin], precision)
        for *problem, hypervolume, origin, precision in content["entries"]
    }
    samples = tuple(PrecisionSample(**sample) for sample in content["samples"])
    return ReferenceTable(content["name"], content["version"], entries, samples)


def _hash(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
