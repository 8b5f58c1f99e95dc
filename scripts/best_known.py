"""Make and improve the table of best-known hypervolumes. docs/reference-values.md has the method.

python scripts/best_known.py run work --dimensions 2,3,5     # search where COCO has no good value
python scripts/best_known.py sample work --dimensions 2,3,5  # the same search on a sample, for its precision
python scripts/best_known.py merge work                      # put both into the table
python scripts/best_known.py check work

`run` and `sample` may be killed at any time: the same command goes on with the problems that are left. On a cluster,
give each job its --shard, and merge their folders. `sample` needs the same --budget, --seeds and --no-optima as `run`.
"""

import argparse
import itertools
import os
import re
import signal
import sys
import threading
import traceback
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from functools import partial
from multiprocessing import get_context, parent_process
from pathlib import Path

for variable in "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS":
    os.environ.setdefault(variable, "1")  # before numpy loads: threads only cost time on such small matrices

import best_known_checks as checks  # noqa: E402
import numpy as np  # noqa: E402
from best_known_records import Record, append, merged, new_journal, read_records  # noqa: E402
from best_known_search import Procedure, search  # noqa: E402

from bbob_emo import InputError  # noqa: E402
from bbob_emo._internal import postprocess  # noqa: E402
from bbob_emo.core.choosing import as_ranges  # noqa: E402
from bbob_emo.core.counts import Count  # noqa: E402
from bbob_emo.reporting.arguments import optional_numbers  # noqa: E402
from bbob_emo.reporting.best_known import write_table  # noqa: E402

tables = postprocess.reference_table

INSTANCES = range(1, 16)
_LINES_OF_PROGRESS = 100


def chosen_problems(options: argparse.Namespace) -> list[tables.ProblemInstance]:
    """The problems of `run` or `sample`, in an order that makes an unfinished command useful."""
    problems = []
    for dimension in options.dimensions:
        if options.mode == "run":
            every = (tables.ProblemInstance(f, dimension, i) for i in options.instances for f in options.functions)
            problems += [problem for problem in every if options.all or not tables.has_good_coco_value(problem)]
        else:
            instances = itertools.cycle(options.instances)
            sample = [tables.ProblemInstance(f, dimension, next(instances)) for f in options.functions]
            problems += [sample[place] for place in np.random.default_rng(dimension).permutation(len(sample))]
    shard, shards = options.shard
    return problems[shard - 1 :: shards]


def run(options: argparse.Namespace) -> int:
    procedure = Procedure(options.budget, tuple(options.seeds), not options.no_optima)
    is_sample = options.mode == "sample"
    problems = chosen_problems(options)
    wanted = is_sample, str(procedure), as_ranges(procedure.seeds)
    done = {r.problem: r for r in read_records(options.folder) if (r.is_sample, r.procedure, r.seeds) == wanted}
    left = [problem for problem in problems if problem not in done]
    print(f"{len(left):,} of {len(problems):,} problems are left, for {procedure}.", flush=True)
    if left:
        with new_journal(options.folder) as journal:
            for count, record in enumerate(_records(left, procedure, is_sample, options.jobs), start=1):
                if record is not None:
                    append(record, journal)
                    done[record.problem] = record
                if count % max(10, len(left) // _LINES_OF_PROGRESS) == 0:
                    print(f"{count:,} of {len(left):,} are done.", flush=True)
    finished = [done[problem] for problem in problems if problem in done]
    for dimension in sorted({record.problem.dimension for record in finished}):
        records = [record for record in finished if record.problem.dimension == dimension]
        seconds = sum(record.cpu_seconds for record in records)
        print(
            f"{dimension}-D: {len(records):,} problems, {seconds / len(records):.2f} CPU-seconds each, "
            f"{1e6 * seconds / sum(record.evaluations for record in records):.1f} µs an evaluation."
        )
    if failures := len(problems) - len(finished):
        print(f"The search failed on {failures:,} of {len(problems):,} problems, which are left.", file=sys.stderr)
    return 1 if failures else 0


def _records(
    problems: list[tables.ProblemInstance], procedure: Procedure, is_sample: bool, jobs: int
) -> Iterator[Record | None]:
    work = partial(_record, procedure=procedure, is_sample=is_sample)
    if jobs == 1:
        yield from map(work, problems)
        return
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), initializer=_end_with_parent)
    try:
        for future in as_completed([pool.submit(work, problem) for problem in problems]):
            yield future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _record(problem: tables.ProblemInstance, procedure: Procedure, is_sample: bool) -> Record | None:
    """None if the search fails. One problem must not end hours of work, nor block every try to resume it."""
    try:
        found = search(problem, procedure, is_sample)
    except Exception:
        print(f"The search failed on {problem}.\n{traceback.format_exc()}", file=sys.stderr, flush=True)
        return None
    return Record(is_sample, problem, str(procedure), as_ranges(procedure.seeds), *found)


def _end_with_parent() -> None:
    """A worker must not outlive a command that was killed."""

    def wait() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=wait, daemon=True).start()


def merge(options: argparse.Namespace) -> int:
    records = []
    for folder in options.folders:
        if not (found := read_records(folder)):
            raise InputError(f"{folder} holds no finished problem of `run` or `sample`.")
        records += found
    table = tables.read_table(options.table) if options.table.exists() else tables.coco_table()
    improved = merged(table, records)
    if improved is not table:
        write_table(improved, options.table)
    state = "Unchanged" if improved is table else "Saved"
    print(f"{state}: {tables.read_table(options.table).title if options.table.exists() else table.title}.")
    print(f"{'':6}{'from COCO':>10}{'others':>8}{'lacking':>9}  precision")
    for dimension in tables.DIMENSIONS:
        problems = [tables.ProblemInstance(f, dimension, i) for f in tables.FUNCTIONS for i in INSTANCES]
        entries = {problem: improved.entries[problem] for problem in problems if problem in improved.entries}
        from_coco = sum(entry.origin == tables.COCO_ORIGIN for entry in entries.values())
        precisions = {entry.precision for p, entry in entries.items() if not tables.has_good_coco_value(p)}
        listed = ", ".join(sorted("unknown" if precision is None else f"{precision:.3g}" for precision in precisions))
        print(f"{dimension:4}-D{from_coco:10}{len(entries) - from_coco:8}{len(problems) - len(entries):9}  {listed}")
    return 0


def check(options: argparse.Namespace) -> int:
    table = tables.read_table(options.table)
    print(f"Checking {table.title}.\n")
    spheres_hold = checks.check_two_spheres(table)
    checks.show_values_of_2020(table)
    instances_hold = checks.check_new_instances(table, options.table, options.folder, _runs(options))
    return 0 if spheres_hold and instances_hold else 1


def resolution(options: argparse.Namespace) -> int:
    checks.show_resolution(options.table, options.folder, _runs(options))
    return 0


def _runs(options: argparse.Namespace) -> checks.Runs:
    return checks.Runs(options.dimension, options.functions, options.budget, options.jobs)


def _numbers(text: str, kind: str, known: Sequence[int] | None = None) -> list[int]:
    try:
        numbers = sorted(optional_numbers(text, kind) or known or ())
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    if not numbers or (known and not set(numbers) <= set(known)):
        raise argparse.ArgumentTypeError(f"choose from {as_ranges(known)}" if known else "give numbers, such as 1-3")
    return numbers


def _budget(text: str) -> int:
    try:
        count = Count.parse(text, "budget")
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    if not count.per_variable:
        raise argparse.ArgumentTypeError("give evaluations per variable, such as 10000n")
    return count.resolve(1)


def _shard(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d+)/(\d+)", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError("give K/N with K from 1 to N, such as 3/100")
    return int(match[1]), int(match[2])


def _jobs(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("give a whole number from 1")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    modes = parser.add_subparsers(dest="mode", required=True)
    functions = partial(_numbers, kind="functions", known=tables.FUNCTIONS)
    for name, action, summary in (
        ("run", run, "Search on the problems for which COCO has no good value."),
        ("sample", run, "Search on one instance of each function, to measure the precision."),
        ("merge", merge, "Put the values and the precision into the table."),
        ("check", check, "Compare the table with 5/6 and with the values of 2020, and instances 11-15 with 1-10."),
        ("resolution", resolution, "Compare runtimes that are scored again with the exact ones."),
    ):
        mode = modes.add_parser(name, help=summary, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
        mode.set_defaults(action=action)
        add = mode.add_argument
        if action is merge:
            add("folders", type=Path, nargs="+", help="those of `run` and `sample`")
        else:
            add("folder", type=Path, help="where the work is kept")
            add("--jobs", type=_jobs, default=1, help="processes")
        if action is run:
            dimensions = partial(_numbers, kind="dimensions", known=tables.DIMENSIONS)
            instances = "1-15" if name == "run" else "1-10"
            add("--dimensions", type=dimensions, default="all", help="such as 2,3,5")
            add("--functions", type=functions, default="1-92", help="1-55 are those of bbob-biobj")
            add("--instances", type=partial(_numbers, kind="instances"), default=instances, help="such as 11-15")
            add("--budget", type=_budget, default="10000n", help="of HYBRID, in each round")
            add("--seeds", type=partial(_numbers, kind="seeds"), default="1-2", help="one for each round")
            add("--no-optima", action="store_true", help="never start between the objectives' optima")
            add("--shard", type=_shard, default="1/1", help="this job's part of the problems")
        else:
            add("--table", type=Path, default=tables.BEST_KNOWN_FILE, help="the table's file")
        if name == "run":
            add("--all", action="store_true", help="search where COCO has a good value too")
        if action in (check, resolution):
            some = "1-55" if action is check else "3,8,13,18,23,28,33,38,43,48,53"
            add("--dimension", type=int, choices=tables.DIMENSIONS, default=5, help="of the runs")
            add("--functions", type=partial(functions, known=range(1, 56)), default=some, help="of the runs")
            add("--budget", type=_budget, default="1000n", help="of the runs")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        return int(options.action(options))
    except (InputError, postprocess.ReportError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
