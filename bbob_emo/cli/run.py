"""`bbob-emo run`."""

import logging
import re
import shlex
import sys
from collections import Counter
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

from cyclopts import Parameter

import bbob_emo
from bbob_emo.core.errors import InputError
from bbob_emo.core.values import whole_number
from bbob_emo.core.wording import counted

if TYPE_CHECKING:
    from bbob_emo.campaign.public import Campaign, Overrides

# Numbers are taken as text too, so that the parsers in `core.values` read them as they do in files and in Python.
Text = Annotated[str | None, Parameter(show_default=False)]
Flag = Annotated[bool, Parameter(show_default=False)]


def run(
    *algorithms: str,
    suite: Text = None,
    functions: Text = None,
    dimensions: Text = None,
    objectives: Text = None,
    instances: Text = None,
    budget: Text = None,
    seed: Text = None,
    jobs: Text = None,
    scheduler: Text = None,
    out: Path | None = None,
    report: Flag = False,
    dry_run: Flag = False,
    time_limit: Text = None,
    restarts: Flag = False,
    archives: Flag = False,
    quiet: Flag = False,
) -> int:
    """Run algorithms on a suite. Repeat the command to finish a campaign that was interrupted.

    Parameters
    ----------
    algorithms
        Names (BC-SPX-NS), with parameters if wanted (NSGA-II:population=200); your own solvers (file.py:solve,
        package.module:solve); pymoo's (pymoo:NSGA2); or one campaign file (campaign.toml).
    suite
        bbob-biobj by default, or the suite whose functions are named. `bbob-emo list suites` shows them all.
        Your own problems are file.py:NAME, and pymoo's are pymoo:zcat1,zcat2.
    functions
        Numbers, ranges or names, such as 1-10,46 or ZDT1-ZDT3. All by default.
    dimensions
        Numbers of variables, such as 2,10. The suite's own by default.
    objectives
        Numbers of objectives, such as 5,10. The suite's own by default.
    instances
        1-15 by default.
    budget
        Evaluations per run: 25000 or 25k is a total; 10000n, the default, is per variable.
    seed
        The campaign seed, 1 by default.
    jobs
        Worker processes, one per core by default.
    scheduler
        The address of a Dask scheduler to run on.
    out
        The campaign folder, exdata by default.
    report
        Write a report to OUT/report afterwards.
    dry_run
        Print the number of runs and evaluations, and run nothing.
    time_limit
        Fail a run that takes longer, such as 90s, 15m or 1h30m.
    restarts
        Restart a solver that stops before its budget is spent.
    archives
        Keep every non-dominated solution. This can take hundreds of GB.
    quiet
        Show no progress.
    """
    from bbob_emo.campaign.running.pools import head_start

    processes = number_of_jobs(jobs)
    options: Overrides = {
        "suite": suite,
        "functions": functions,
        "dimensions": dimensions,
        "objectives": objectives,
        "instances": instances,
        "budget": budget,
        "seed": seed,
        "out": out,
        "time_limit": time_limit,
        "restarts": restarts or None,
        "archives": archives or None,
    }
    if scheduler is not None:
        # Dask logs pages of tracebacks for a lost connection, which is reported below in one line.
        for part in "client", "batched":
            logging.getLogger(f"distributed.{part}").disabled = True
    only_files = all(".py:" in name for name in algorithms) and suite is None
    with nullcontext() if dry_run or scheduler is not None else head_start(with_numba=not only_files) as workers:
        campaign = _campaign(algorithms, options)
        if dry_run:
            _print_plan(campaign)
            return 0
        try:
            from bbob_emo.campaign.running.execute import run_plan  # slow to import, so only after the head start

            summary = run_plan(
                campaign.plan, campaign.out, jobs=processes, scheduler=scheduler, progress=not quiet, workers=workers
            )
        except (KeyboardInterrupt, OSError) as error:
            cause = "Interrupted" if isinstance(error, KeyboardInterrupt) else f"Stopped: {error}"
            print(f"{cause}. Finished runs are kept; the same command makes the rest.", file=sys.stderr)
            return 130 if isinstance(error, KeyboardInterrupt) else 1

    finished = summary.done + summary.already_done
    earlier = f" ({summary.already_done:,} from before)" if summary.already_done else ""
    print(f"{counted(finished, 'run')} done{earlier} in {summary.out}")
    if summary.failed:
        advice = f"`bbob-emo status {shlex.quote(str(summary.out))}` says why, and the same command tries again"
        print(f"{counted(len(summary.failed), 'run')} failed; {advice}.", file=sys.stderr)
    if report and finished:
        _report(campaign, quiet, processes)
    return 1 if summary.failed else 0


def number_of_jobs(jobs: str | None) -> int | None:
    return None if jobs is None else whole_number(jobs, "--jobs", 1)


def _campaign(algorithms: tuple[str, ...], options: "Overrides") -> "Campaign":
    for name in algorithms:
        if re.fullmatch(r"[\d,-]+", name):
            raise InputError(f"{name!r} is not an algorithm. Join an option's numbers by commas, as in 2,10 or 1-5,7.")
    files = [name for name in algorithms if name.lower().endswith(".toml")]
    if not files:
        options["algorithms"] = algorithms
        return bbob_emo.Campaign(**options)
    if len(algorithms) > 1:
        raise InputError(f"A campaign file stands alone: put the other algorithms in {files[0]}")
    given = cast("Overrides", {key: value for key, value in options.items() if value is not None})
    return bbob_emo.Campaign.load(files[0], **given)


def _print_plan(campaign: "Campaign") -> None:
    from bbob_emo.campaign.storage.ledger import Ledger
    from bbob_emo.cli.tables import print_table

    ledger = Ledger(campaign.plan, campaign.out)
    ledger.manifests()
    runs: Counter[str] = Counter()
    evaluations: Counter[str] = Counter()
    done: Counter[str] = Counter()
    for planned, record in ledger.runs():
        label = planned.run_set.label
        runs[label] += 1
        evaluations[label] += planned.budget
        done[label] += record is not None
    rows = [(label, runs[label], evaluations[label], done[label]) for label in campaign.labels]
    print_table(["Algorithm", "Runs", "Evaluations", "Done"], rows)
    print(f"{counted(campaign.runs, 'run')}, {counted(campaign.evaluations, 'evaluation')}, in {campaign.out}")


def _report(campaign: "Campaign", quiet: bool, jobs: int | None) -> None:
    """A report is of one suite, so a campaign on several gets a folder for each, and one index."""
    from bbob_emo.reporting import report_each_suite

    def report_on(suite: str, folder: Path) -> None:
        bbob_emo.report([campaign.out], out=folder, suite=suite, quiet=quiet, jobs=jobs)

    suites = list(dict.fromkeys(run_set.suite for run_set in campaign.plan.run_sets))
    if len(suites) == 1:
        report_on(suites[0], campaign.out / "report")
    else:
        report_each_suite(suites, campaign.out / "report", report_on, quiet)
