"""`make_reference`: what runs are measured against, made from runs."""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from bbob_emo._internal import postprocess
from bbob_emo.core.errors import InputError
from bbob_emo.reporting.arguments import Location, file_path, input_errors, reference_name
from bbob_emo.reporting.best_known import best_values, write_table
from bbob_emo.reporting.loading import load_every_run


def make_reference(
    data: Location | Iterable[Location],
    out: Location,
    *,
    suite: str | None = None,
    algorithms: str | Sequence[str] | None = None,
    base: Location | None = None,
    quiet: bool = False,
) -> Path:
    """Make a file for `report(..., reference=file)` from runs, as `bbob-emo reference` does.

    On bbob-biobj and bbob-biobj-ext it is a table of best-known hypervolumes, in which no value ever falls. On your
    own problems with no known front it holds their reference sets.

    Parameters
    ----------
    data
        Whatever `load_results` reads. All functions and instances count.
    out
        The file, such as "mine.json". A table that is there already is improved. No other file is replaced.
    suite
        The suite to read, where the data hold several.
    algorithms
        The algorithms whose runs count: a list, or "A,B,C". The default is all.
    base
        A table whose values count too: "coco", "best-known" or a file. A new table starts from "best-known" by default.
    quiet
        Print no summary. Warnings are printed all the same.

    Returns
    -------
    pathlib.Path
        The file.

    Raises
    ------
    InputError
        If the data cannot be read, a run claims an impossible hypervolume, or `out` is another kind of file.

    Examples
    --------
    >>> import bbob_emo
    >>> campaign = bbob_emo.Campaign("RANDOM", functions=1, dimensions=2, instances=16, budget=500)
    >>> _ = bbob_emo.run_campaign(campaign, "sixteen", jobs=1, progress=False)
    >>> file = bbob_emo.make_reference("sixteen", "mine.json", quiet=True)
    >>> bbob_emo.load_results("sixteen", reference=file).reference.startswith("mine v1")
    True
    """
    file = file_path(out, "out")
    study = load_every_run(data, suite, algorithms)
    warnings = list(study.warnings)
    try:
        with input_errors():
            if study.suite in postprocess.reference_table.SUITES:
                on_comparisons = set(postprocess.fairness_warnings(study))
                warnings = [warning for warning in warnings if warning not in on_comparisons]
                summary = _improve_table(study, file, base, warnings)
            elif base is None:
                postprocess.write_references(study.union_references, file)
                names = ", ".join(algorithm.name for algorithm in study.algorithms)
                summary = f"Saved the reference sets from the runs of {names} in {file}."
            else:
                raise InputError(f"A base table is for bbob-biobj and bbob-biobj-ext, not for {study.suite}.")
    finally:
        for warning in warnings:
            print(f"Warning: {warning}", file=sys.stderr)
    if not quiet:
        print(summary)
    return file


def _improve_table(study: "postprocess.Study", file: Path, base: Location | None, warnings: list[str]) -> str:
    """Write the file, and return a summary."""
    tables = postprocess.reference_table
    is_new = not file.exists()
    named = tables.read_table(tables.BEST_KNOWN if base is None else reference_name(base, "base"))
    if not is_new:
        tables.read_table(file)  # fail before the long part
    found = dict(best_values(study, warnings))

    start = named if is_new else tables.read_table(file)  # again, as another command may have improved it meanwhile
    before = start if base is None else start.improved(named.entries.items(), named.samples)
    table = before.improved(found.items())
    if not is_new and table is start:
        return f"No run is better than {table.title}, so {file} is unchanged."
    write_table(replace(table, version=1 if is_new else start.version + 1), file)

    added = len(table.entries) - len(before.entries)
    gains = {key: table.entries[key].hypervolume - entry.hypervolume for key, entry in before.entries.items()}
    raised = [key for key, gain in gains.items() if gain > 0]
    summary = f"Saved {tables.read_table(file).title} in {file}. Values: {len(table.entries):,}; new: {added:,}; "
    summary += f"raised: {len(raised):,}"
    if raised:
        most = max(raised, key=gains.__getitem__)
        summary += f", by up to {gains[most]:.2g} on {most}"
    return f"{summary}."
