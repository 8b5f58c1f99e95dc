"""cocopp's own complete output, made from a clean copy of the selected runs.

The copy has one file per problem, which spares cocopp its slow merging, and keeps it from writing beside the input.
"""

import shutil
import sys
import tempfile
from math import inf
from pathlib import Path

from ..errors import ReportError
from ..measures.runtimes import table_targets
from ..study import LoggedAlgorithm, LoggedProblem, Panel, Study, is_coco
from ..wording import file_stem
from .process import run_job


def require_usual_scoring(study: Study) -> None:
    """Raise a `ReportError` if cocopp's output would not agree with the rest of the report."""
    is_unlike = any(problem.hardest_target > -inf or not problem.has_coco_values for problem in study.problems)
    if is_unlike:
        raise ReportError(
            "--full needs COCO's reference values and all 58 targets: cocopp's output would show best 2016 and every "
            "target, and name no table. Make it in a report of its own, without --reference and --hardest-target."
        )


def full_output(study: Study, ppdata: Path, quiet: bool) -> dict[str, str]:
    """Fill the folder `ppdata` and return links into it, as texts by path."""
    if not quiet:
        print("Running cocopp, which can take minutes ...", file=sys.stderr)
    names = plain_names(study)
    if changed := [f"{algorithm.name} is {name}" for algorithm, name in names.items() if name != algorithm.name]:
        study.notes.append(f"cocopp cannot print every letter, so in its output {'; '.join(changed)}.")
    if not is_coco(study.suite):
        links = {}
        for panel in study.panels:
            _run(study, panel, names, ppdata / panel.slug)
            for file in sorted((ppdata / panel.slug).glob("*")):
                if file.suffix in (".pdf", ".html"):
                    links[f"ppdata/{panel.slug}/{file.name}"] = f"{panel.title}: {file.name}"
        return links
    _run(study, Panel(study.suite, tuple(study.problems)), names, ppdata)
    return {"ppdata/index.html": "All of cocopp's figures and tables"}


def plain_names(study: Study) -> dict[LoggedAlgorithm, str]:
    """Names that are safe as folders, and in cocopp's LaTeX and HTML."""
    names: dict[LoggedAlgorithm, str] = {}
    for algorithm in study.algorithms:
        name = file_stem(algorithm.name.replace("_", "-"))
        while name.casefold() in map(str.casefold, names.values()):
            name += "+"
        names[algorithm] = name
    return names


def _run(study: Study, panel: Panel, names: dict[LoggedAlgorithm, str], destination: Path) -> None:
    algorithms = study.algorithms_on(panel.problems)
    first = panel.problems[0]
    job = {
        "kind": "coco" if is_coco(study.suite) else "mirrored",
        "suite": study.suite if is_coco(study.suite) else file_stem(study.suite),
        "folders": [f"logs/{names[algorithm]}" for algorithm in algorithms],
        "functions": [[problem.function, file_stem(problem.title)] for problem in panel.problems],
        "targets": first.targets,
        "table_targets": table_targets(first),
    }
    with tempfile.TemporaryDirectory(prefix="bbob-emo-") as scratch:
        folder = Path(scratch)
        for algorithm in algorithms:
            problems = [problem for problem in panel.problems if problem in algorithm.runs]
            _write_logs(str(job["suite"]), algorithm, problems, folder / "logs" / names[algorithm])
        run_job(job, folder)
        shutil.copytree(folder / "ppdata", destination)


def _write_logs(suite: str, algorithm: LoggedAlgorithm, problems: list[LoggedProblem], folder: Path) -> None:
    for number, problem in enumerate(problems):
        runs, group = algorithm.runs[problem], file_stem(problem.group or "all")
        stem = f"f{problem.function:02}_d{problem.dimension:02}_{number}"
        (folder / group).mkdir(parents=True, exist_ok=True)
        for suffix, tables in ((".dat", [run.hits for run in runs]), (".tdat", [run.trace for run in runs])):
            lines = []
            for run, rows in zip(runs, tables, strict=True):
                lines.append(f"% instance = {run.instance}, reference value = {run.reference_value!r}")
                lines += [f"{evaluations:.0f}\t{value!r}" for evaluations, value in rows.tolist()]
            (folder / group / (stem + suffix)).write_text("\n".join(lines) + "\n")
        listed = ", ".join(f"{run.instance}:{run.evaluations}|{run.final_value:.1e}" for run in runs)
        (folder / f"{stem}.info").write_text(
            f"suite = '{suite}', algorithm = '{folder.name}', indicator = 'hyp', folder = '{group}'\n% \n"
            f"function = {problem.function}, dim = {problem.dimension}, {stem}.dat, {listed}\n"
        )
