"""`bbob-emo reproduce`."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from bbob_emo.cli.run import Flag, Text, number_of_jobs
from bbob_emo.cli.tables import print_table
from bbob_emo.core.errors import InputError
from bbob_emo.core.values import whole_number
from bbob_emo.core.wording import counted

if TYPE_CHECKING:
    from bbob_emo.reproduction.description import Experiment
    from bbob_emo.reproduction.planning import Planner, Runs

Chosen = Sequence[tuple["Experiment", "Runs"]]


def reproduce(
    paper: Text = None,
    *,
    experiment: Text = None,
    list_: Annotated[bool, Parameter(name="--list", show_default=False)] = False,
    runs: Text = None,
    algorithms: Text = None,
    problems: Text = None,
    dimensions: Text = None,
    add: Annotated[list[str] | None, Parameter(show_default=False)] = None,
    out: Path = Path("reproduction"),
    jobs: Text = None,
    scheduler: Text = None,
    dry_run: Flag = False,
    judge_only: Flag = False,
    quiet: Flag = False,
) -> int:
    """Run a paper's experiment with its own settings, judge its claims, and write a page of our figures beside its own.

    Repeat the command to finish or extend an experiment. Claims are judged on all runs in the folder.

    Parameters
    ----------
    paper
        non-elitist, bce, ensemble, baos or maoea-cs.
    experiment
        One or several of those that --list shows, or all. The main comparison by default.
    list_
        Show the paper's experiments and what they cost, and run nothing.
    runs
        Runs per algorithm and problem. The paper's number by default.
    algorithms
        Only these, such as MOEAD-DE,MOEAD-DE-BAOS.
    problems
        Only these problems or suites, such as UF1-UF3,zdt,MaF7(10).
    dimensions
        For non-elitist: numbers of variables, in place of the experiment's.
    add
        An algorithm that joins the experiment, written as for `bbob-emo run`. Repeat the option for more.
    out
        The runs and the comparison go to OUT/PAPER.
    jobs
        Worker processes, one per core by default.
    scheduler
        The address of a Dask scheduler to run on.
    dry_run
        Print the cost, and run nothing.
    judge_only
        Judge the runs that are in the folder, and run nothing.
    quiet
        Show no progress.
    """
    from bbob_emo.reproduction.catalog import find_paper
    from bbob_emo.reproduction.planning import Planner

    source = find_paper(paper or "")
    if dimensions is not None and source.name != "non-elitist":
        raise InputError(f"--dimensions is for non-elitist only: the problems of {source.name} have fixed sizes.")
    workers = number_of_jobs(jobs)
    number = None if runs is None else whole_number(runs, "--runs", 1)
    experiments = source.experiments_named("all" if experiment is None and (list_ or judge_only) else experiment)
    planner = Planner(source.setup, runs=number, dimensions=dimensions, guests=add or ())
    chosen = _chosen(experiments, planner, algorithms, problems)
    folder = out / source.name

    print(source.citation)
    for note in planner.notes:
        print(note)
    if list_:
        _print_experiments(chosen)
        return 0
    if not judge_only:
        _print_cost(chosen)
    if dry_run:
        return 0
    failed = 0 if judge_only else _run(chosen, folder, workers, scheduler, progress=not quiet)

    from bbob_emo.cli.comparisons import present
    from bbob_emo.reproduction.findings import examine

    findings = examine(source, folder, runs=number, dimensions=dimensions, guests=add or ())
    if findings.evidence.runs:
        present(findings, chosen)
    elif judge_only:
        advice = " ".join(findings.evidence.warnings) or "Give --out, or leave out --judge-only to make runs."
        raise InputError(f"{folder} holds no run to judge. {advice}")
    if failed:
        print(f"{counted(failed, 'run')} failed; `bbob-emo status` on {folder} says why.", file=sys.stderr)
    return 1 if failed else 0


def _chosen(
    experiments: Sequence["Experiment"], planner: "Planner", algorithms: str | None, problems: str | None
) -> Chosen:
    """The experiments with the runs that the options select. One that is left with none drops out."""
    whole = [planner.runs_of(experiment.design) for experiment in experiments]
    together = replace(whole[0].together, run_sets=tuple(each for runs in whole for each in runs.together.run_sets))
    for guest in planner.guests:
        if guest not in together.labels:
            names = ", ".join(experiment.name for experiment in experiments)
            raise InputError(f"{guest} cannot join {names}: it lacks what is watched there, or cannot run there.")
    selected = together.select(algorithms=algorithms, problems=problems)
    for guest in planner.guests:
        if algorithms is not None and guest not in selected.labels:
            print(f"Note: no runs of {guest} are chosen. To make them, name it in --algorithms too.", file=sys.stderr)
    parts = [runs.among(selected) for runs in whole]
    return [(experiment, runs) for experiment, runs in zip(experiments, parts, strict=True) if runs.together.runs]


def _print_experiments(chosen: Chosen) -> None:
    rows: list[list[str | int]] = [
        [each.name, runs.together.runs, _cost([(each, runs)])[2], len(each.claims), f"{each.summary} ({each.source})"]
        for each, runs in chosen
    ]
    print_table(["Experiment", "Runs", "CPU, roughly", "Claims", "What it shows"], rows)
    print("Experiments share the runs that they have in common. Choose with --experiment.")


def _print_cost(chosen: Chosen) -> None:
    runs, evaluations, time = _cost(chosen)
    print(f"{counted(runs, 'run')}, {counted(evaluations, 'evaluation')}: roughly {time} of CPU.")
    print("Finished runs are not repeated. --runs, --algorithms and --problems cut it down.", flush=True)


def _cost(chosen: Chosen) -> tuple[int, int, str]:
    """The numbers of runs and evaluations, and the CPU time. A run that experiments share counts once."""
    from bbob_emo.reproduction.planning import merged

    campaign = replace(chosen[0][1].campaign, run_sets=())
    traced_runs = 0
    evaluations = 0
    minutes = 0.0
    for experiment, runs in chosen:
        before = campaign.evaluations
        campaign = merged([campaign, runs.campaign])
        more = campaign.evaluations - before + runs.traced.evaluations
        traced_runs += runs.traced.runs
        evaluations += more
        minutes += more * experiment.microseconds / 60e6
    time = f"{minutes / 60:.0f} hours" if minutes > 120 else counted(max(round(minutes), 1), "minute")
    return campaign.runs + traced_runs, evaluations, time


def _run(chosen: Chosen, folder: Path, jobs: int | None, scheduler: str | None, *, progress: bool) -> int:
    """Make the runs that the folder lacks, and return the number of those that failed."""
    from bbob_emo.campaign.running.execute import run_plan
    from bbob_emo.reproduction.planning import merged
    from bbob_emo.reproduction.traces import make_traces

    failed = 0
    campaign = merged([runs.campaign for _, runs in chosen])
    if campaign.runs:
        failed = len(run_plan(campaign, folder, jobs=jobs, scheduler=scheduler, progress=progress).failed)
    for experiment, runs in chosen:
        if experiment.design.probe and runs.traced.runs:
            if scheduler is not None:
                print(f"The traced runs of {experiment.name} are made on this machine, not on the cluster.")
            make_traces(runs.traced, experiment.design.probe, folder, jobs=jobs, progress=progress)
    return failed
