"""COCO's .dat and .tdat files, checked against their index. cocopp's parser lets damage through with a warning."""

import posixpath
import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import ReportError
from ..study import LoggedRun
from .index import IndexEntry
from .log_table import LogTable
from .trees import FileTree

NO_VALUE = 3e21  # COCO's stand-in for infinity
_ECDF_TARGETS = 10 ** (np.arange(-50, 1) / 10)  # the positive ones, hardest first
_ECDF_TARGETS_AND_BEYOND = np.append(_ECDF_TARGETS, np.inf)
_ROUNDING = 1e-3  # allows for logs that were written with few digits
_INSTANCE = re.compile(r"instance\s*=\s*(\d+)")
_REFERENCE_VALUE = re.compile(r"reference value\s*=\s*([-+]?\d+(?:\.\d*)?(?:e[-+]?\d+)?)", re.IGNORECASE)
_DECIMALS = re.compile(r"reference value\s*=\s*\d\.?(\d*)e", re.IGNORECASE)
_USUAL_DECIMALS = 15
_PROBLEM_NAME = re.compile(r"name\s*=\s*(\w+)")


@dataclass
class _Block:
    """The text of one run: its comment lines and its rows. `may_be_cut` if the file ends there with no line end."""

    comments: str
    body: str
    may_be_cut: bool = False

    @property
    def instance(self) -> int | None:
        match = _INSTANCE.search(self.comments)
        return int(match[1]) if match else None


class DataFile(NamedTuple):
    """The runs that an index lists for one .dat file, in its order, and what is odd about the file."""

    runs: list[LoggedRun]
    unlisted_runs: int
    has_trace: bool  # whether there is a .tdat
    skips_targets: bool
    has_nan: bool


def read_data_file(entries: list[IndexEntry]) -> DataFile:
    """Read the runs that `entries` list, all in one data file."""
    first = entries[0]
    tree = first.tree
    stem = first.data_file.removesuffix(".dat")
    hits, unlisted_runs = _read(tree, first.data_file, entries)
    has_trace = tree.has(stem + ".tdat")
    traces = hits
    if has_trace:
        traces, _ = _read(tree, stem + ".tdat", entries)
    folder = posixpath.dirname(first.index_file)
    final_file = stem + ".npz" if first.problem.is_mirrored else posixpath.join(folder, "final.npz")
    has_final_points = len(entries) == 1 and tree.has(final_file)
    runs = []
    for entry, hit_table, trace_table in zip(entries, hits, traces, strict=True):
        run = LoggedRun(
            instance=entry.instance,
            reference_value=hit_table.reference_value,
            hits=hit_table.rows,
            trace=trace_table.rows,
            tree=tree,
            final_file=final_file if has_final_points else None,
            reference_file=entry.find_reference_file(),
            data_file=first.data_file,
            header=hit_table.header,
        )
        runs.append(run)
    return DataFile(
        runs=runs,
        unlisted_runs=unlisted_runs,
        has_trace=has_trace,
        skips_targets=any(table.skips_targets for table in hits),
        has_nan=any(table.has_nan for table in hits + traces),
    )


def logged_rows(entry: IndexEntry) -> list[str]:
    """The text of the rows that the entry's .dat holds for its instance."""
    return rows_of_instance(entry.tree.text(entry.data_file), entry.instance)


def rows_of_instance(text: str, instance: int) -> list[str]:
    """The text of the rows of each run on the instance, in one of COCO's data files."""
    return [block.body for block in _blocks(text) if block.instance in (instance, None)]


def problem_name(run: LoggedRun) -> str | None:
    """COCO's name of the run's problem, if the log gives it."""
    match = _PROBLEM_NAME.search(run.header)
    return match[1] if match else None


def rounding_error(run: LoggedRun, values: ArrayLike) -> np.ndarray:
    """The most by which each value differs from the true one. COCO writes all with the digits of the header."""
    match = _DECIMALS.search(run.header)
    decimals = len(match[1]) if match else _USUAL_DECIMALS
    with np.errstate(divide="ignore"):
        return 0.5 * 10 ** (np.floor(np.log10(np.abs(values))) - decimals)


def parse_log(text: str) -> list[LogTable]:
    """All runs in a .dat or .tdat file, not yet checked against an index. Damage raises a `ValueError`."""
    return [_parse(block) for block in _blocks(text)]


def _read(tree: FileTree, path: str, entries: list[IndexEntry]) -> tuple[list[LogTable], int]:
    """The table of each entry, and the number of runs in the file that no entry lists."""
    waiting: dict[int | None, list[_Block | LogTable]] = {}
    for block in tree.parsed_log(path) or _blocks(tree.text(path)):
        waiting.setdefault(block.instance, []).append(block)
    found = []
    for entry in entries:
        blocks = waiting.get(entry.instance) or waiting.get(None)
        try:
            if not blocks and entry.index_file != entries[0].index_file:
                raise ValueError(f"is missing, or {tree.show(entry.index_file)} is a copy of another index")
            if not blocks:
                raise ValueError("is missing")
            found.append(_table(blocks.pop(0), entry))
        except ValueError as error:
            raise ReportError(
                f"{tree.show(path)} is truncated or damaged: instance {entry.instance} {error}."
            ) from None
    return found, sum(map(len, waiting.values()))


def _blocks(text: str) -> list[_Block]:
    blocks = []
    comments = ""
    for piece in ("\n" + text.lstrip()).split("\n%"):
        comment, _, body = piece.partition("\n")
        comments += comment + "\n"
        if body := body.strip():
            blocks.append(_Block(comments, body))
            comments = ""
    if blocks and not comments:
        blocks[-1].may_be_cut = not text[-1].isspace()
    return blocks


def _table(block: _Block | LogTable, entry: IndexEntry) -> LogTable:
    table = _parse(block) if isinstance(block, _Block) else block
    if (last := table.rows[-1, 0]) != entry.evaluations:
        raise ValueError(f"ends after {last:,.0f} evaluations, but its index says {entry.evaluations:,}")
    return table


def _parse(block: _Block) -> LogTable:
    lines = block.body.split("\n")
    try:
        rows = np.loadtxt(lines, ndmin=2, comments=None)
    except ValueError as error:
        raise ValueError(f"has a bad row ({str(error).partition(';')[0].rstrip('.')})") from None
    if rows.shape[1] < 2 or (block.may_be_cut and _last_number_lengths(lines[-1]) != _last_number_lengths(lines[0])):
        raise ValueError("ends in the middle of a row")
    if not (rows[0, 0] >= 0 and (rows[1:, 0] >= rows[:-1, 0]).all()):
        raise ValueError("has evaluations out of order")
    skips_targets = rows.shape[1] > 2 and _skips_targets(values=rows[:, 1], targets_hit=rows[:, 2])
    rows = rows[:, :2].copy()
    has_nan = not (rows[:, 1] > -NO_VALUE).all()
    rows[~(np.abs(rows[:, 1]) < NO_VALUE), 1] = NO_VALUE
    reference_value = _REFERENCE_VALUE.search(block.comments)
    return LogTable(
        instance=block.instance,
        rows=rows,
        reference_value=float(reference_value[1]) if reference_value else np.nan,
        header=block.comments,
        skips_targets=skips_targets,
        has_nan=has_nan,
    )


def _skips_targets(values: np.ndarray, targets_hit: np.ndarray) -> bool:
    """Whether a value has passed a target of the ECDFs that is harder than the logger's own "target hit".

    The logger then does not know that target, and writes no row when a run reaches it.
    """
    hardest_reached = _ECDF_TARGETS_AND_BEYOND[np.searchsorted(_ECDF_TARGETS, values * (1 + _ROUNDING))]
    return bool((hardest_reached * (1 + _ROUNDING) < targets_hit).any())


def _last_number_lengths(line: str) -> list[int]:
    """The lengths of the last number's mantissa and exponent, which are constant in a whole file."""
    return [len(part.lstrip("+-")) for part in line.split()[-1].lower().split("e")]
