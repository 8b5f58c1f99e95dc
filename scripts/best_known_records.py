"""What `best_known.py` has found: a line for each finished problem, and the table and precision that follow."""

import json
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TextIO

import numpy as np
from best_known_search import LEADER

from bbob_emo import InputError
from bbob_emo._internal import postprocess

tables = postprocess.reference_table

FORMAT_VERSION = 1
#: A precision covers the gaps on this share of a sample, which must have so many problems.
COVERED_SHARE = 0.9
SMALLEST_SAMPLE = 20
#: Recomputed by COCO's authors in 2020, and published at https://github.com/numbbo/coco/issues/1873.
VALUES_OF_2020 = {
    tables.ProblemInstance(10, 40, 10): 0.724556728812718,
    tables.ProblemInstance(27, 40, 8): 0.946037547716697,
    tables.ProblemInstance(27, 40, 10): 0.930281524973195,
    tables.ProblemInstance(54, 40, 10): 0.939455401688667,
    tables.ProblemInstance(55, 40, 2): 0.653112654211374,
    tables.ProblemInstance(55, 40, 7): 0.610822454634859,
    tables.ProblemInstance(55, 40, 10): 0.449717050951870,
}

_TARGETS = [float(f"{10 ** (k / 10):.3g}") for k in range(-50, 1)]  # COCO's positive ones, the hardest first


class Record(NamedTuple):
    """One finished problem. The value of a sample measures the precision, and never enters the table."""

    is_sample: bool
    problem: tables.ProblemInstance
    procedure: str
    seeds: str
    hypervolume: float
    rounds: int
    evaluations: int
    cpu_seconds: float


@contextmanager
def new_journal(folder: Path) -> Iterator[TextIO]:
    """A file of this process alone, so that shards can share a folder."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / f"found-{os.urandom(6).hex()}.jsonl").open("x", encoding="utf-8", buffering=1) as journal:
        yield journal


def append(record: Record, journal: TextIO) -> None:
    journal.write(json.dumps({"format_version": FORMAT_VERSION, **record._asdict()}) + "\n")


def read_records(folder: Path) -> list[Record]:
    """The records in the folder. A line that a killed process left unfinished is a problem that is still to do."""
    records = []
    for file in sorted(folder.glob("found-*.jsonl")):
        *lines, _unfinished = file.read_bytes().split(b"\n")
        for number, line in enumerate(lines, start=1):
            try:
                fields = json.loads(line)
                if fields.pop("format_version") != FORMAT_VERSION:
                    raise ValueError("it has another format version")
                records.append(Record(**fields | {"problem": tables.ProblemInstance(*fields["problem"])}))
            except (ValueError, KeyError, TypeError, AttributeError) as error:
                raise InputError(f"Line {number} of {file} cannot be read ({error}). Delete that line.") from None
    return records


def precision_of(gaps: Iterable[float]) -> float:
    """The hardest of COCO's targets that is no smaller than the gap on `COVERED_SHARE` of the problems."""
    covered = np.quantile(list(gaps), COVERED_SHARE, method="inverted_cdf")
    return next(target for target in _TARGETS if target >= covered)


def merged(table: tables.ReferenceTable, records: list[Record]) -> tables.ReferenceTable:
    """The next version of the table, or the table itself if the records add nothing."""
    found = [record for record in records if not record.is_sample and record.hypervolume > 0]
    with_values = table.improved((record.problem, _entry(record, None)) for record in found)
    samples = list(_samples(with_values, records))
    before = {(sample.dimension, sample.procedure): sample.precision for sample in table.samples}
    after = before | {(sample.dimension, sample.procedure): sample.precision for sample in samples}

    # A larger sample may show that a procedure is less precise than it seemed.
    withdrawn = {(key[0], precision) for key, precision in before.items() if after[key] > precision}
    entries = {
        problem: entry._replace(precision=None) if (problem.dimension, entry.precision) in withdrawn else entry
        for problem, entry in table.entries.items()
    }
    rated = ((r.problem, _entry(r, after.get((r.problem.dimension, r.procedure)))) for r in found)
    return (replace(table, entries=entries) if withdrawn else table).improved(rated, samples)


def _entry(record: Record, precision: float | None) -> tables.Entry:
    return tables.Entry(
        record.hypervolume, tables.Origin(LEADER, f"{record.procedure}; seeds {record.seeds}"), precision
    )


def _gap(record: Record, table: tables.ReferenceTable, was_searched: bool) -> float | None:
    """How far a sample's value lies below the best that is known. None if no good value is known."""
    problem = record.problem
    if problem.function == 1:
        return tables.TWO_SPHERES - record.hypervolume
    entry = table.entries.get(problem)
    if entry is None:
        return None
    if tables.is_weak(problem, entry) and not was_searched:
        return None  # any sample would look precise beside it
    return max(entry.hypervolume, VALUES_OF_2020.get(problem, 0.0)) - record.hypervolume


def _samples(table: tables.ReferenceTable, records: list[Record]) -> Iterator[tables.PrecisionSample]:
    """The precision of each procedure in each dimension: the worse of that against COCO and that against ourselves.

    Where COCO has no good value, a sample only shows how well the procedure repeats its own results. In 40-D that is
    all that there is, so the comparison with COCO is the one of 20-D.
    """
    gaps: dict[tuple[str, int, bool], list[float]] = {}
    searched = {record.problem for record in records if not record.is_sample}
    for record in {(r.problem, r.procedure, r.seeds): r for r in records if r.is_sample}.values():
        if (gap := _gap(record, table, record.problem in searched)) is not None:
            group = record.procedure, record.problem.dimension, tables.has_good_coco_value(record.problem)
            gaps.setdefault(group, []).append(gap)
    for procedure, dimension in sorted({group[:2] for group in gaps}):
        is_weak = dimension == tables.WEAK_DIMENSION
        against_coco = gaps.get((procedure, tables.DIMENSIONS[-2] if is_weak else dimension, True), [])
        repeated = gaps.get((procedure, dimension, False), [])
        if len(against_coco) < SMALLEST_SAMPLE or (is_weak and len(repeated) < SMALLEST_SAMPLE):
            where = "both in 20-D and in 40-D" if is_weak else "with good values from COCO"
            needs = f"its sample needs {SMALLEST_SAMPLE} problems {where}"
            print(f"No precision in {dimension}-D for {procedure}: {needs}.", file=sys.stderr)
            continue
        precision = max(precision_of(group) for group in (against_coco, repeated) if len(group) >= SMALLEST_SAMPLE)
        own = repeated if is_weak else against_coco + repeated
        median, largest = (float(f"{value:.3g}") for value in (np.median(own), max(own)))
        yield tables.PrecisionSample(dimension, procedure, len(own), median, largest, precision)
