"""`Results`: the logs as an object to compute and plot from."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from bbob_emo._internal import postprocess
from bbob_emo.core.errors import InputError
from bbob_emo.reporting.arguments import Location, Numbers, file_path, input_errors, typed_problems, with_indicators

if TYPE_CHECKING:
    import pandas


class Results:
    """The runs of several algorithms on one suite.

    `load_results` makes it; `report` and the functions of `bbob_emo.plots` take it. Every list and array that it
    gives you is a copy.

    Attributes
    ----------
    suite : str
        The suite's name.
    algorithms : list of str
        The algorithms' names, in the order of the figures.
    functions, dimensions, objectives : list of int
        The function numbers, numbers of variables and numbers of objectives that have runs.
    warnings : list of str
        What may make a comparison unfair. Read these before you publish a figure.
    notes : list of str
        What was left out, pooled or kept apart by rule.
    reference : str or None
        The name, version and hash of the table of reference values that the runs were scored again from, if any.

    Examples
    --------
    >>> import bbob_emo
    >>> campaign = bbob_emo.Campaign("RANDOM", suite="zdt", functions=1, instances="1-3", budget=100)
    >>> _ = bbob_emo.run_campaign(campaign, "exdata", jobs=1, progress=False)
    >>> results = bbob_emo.load_results("exdata")
    >>> results.algorithms, results.functions, results.dimensions
    (['RANDOM'], [1], [30])
    """

    def __init__(self, study: "postprocess.Study") -> None:
        self._study = study

    def __repr__(self) -> str:
        return f"<Results of {', '.join(self.algorithms)} on {self.suite}>"

    @property
    def suite(self) -> str:
        return self._study.suite

    @property
    def algorithms(self) -> list[str]:
        return [algorithm.name for algorithm in self._study.algorithms]

    @property
    def functions(self) -> list[int]:
        return sorted({problem.function for problem in self._study.problems})

    @property
    def dimensions(self) -> list[int]:
        return sorted({problem.dimension for problem in self._study.problems})

    @property
    def objectives(self) -> list[int]:
        return sorted({problem.objectives for problem in self._study.problems})

    @property
    def warnings(self) -> list[str]:
        """What is missing, and where instances, budgets or reference values differ."""
        return [str(warning) for warning in self._study.warnings]

    @property
    def notes(self) -> list[str]:
        """What was left out or kept apart by rule, such as instances beyond cocopp's ten."""
        return list(self._study.notes)

    @property
    def reference(self) -> str | None:
        """Such as "best-known v2 1a2b3c4d". Give it with every figure that you publish."""
        return self._study.table.label if self._study.table else None

    def fractions(
        self,
        evals_per_dimension: ArrayLike,
        *,
        dimension: int | None = None,
        objectives: int | None = None,
        functions: Numbers | None = None,
    ) -> dict[str, np.ndarray]:
        """The fraction of targets reached within each budget, by algorithm, with "best 2016" on bbob-biobj.

        The fractions are plain: no restarts are simulated and nothing is bootstrapped.

        Parameters
        ----------
        evals_per_dimension
            One budget or several, in evaluations per variable: 100 means 100n.
        dimension, objectives
            The number of variables and of objectives. Needed where the results hold several that are not pooled.
        functions
            The functions to count, such as "1-10,46". The default is all.

        Returns
        -------
        dict
            For each algorithm, an array with the shape of `evals_per_dimension`.

        Raises
        ------
        InputError
            If a budget is no number, no run matches, or `dimension` or `objectives` is needed.
        """
        try:
            budgets = np.asarray(evals_per_dimension, dtype=float)
        except (TypeError, ValueError):
            budgets = np.array(np.nan)
        if np.isnan(budgets).any():
            raise InputError(f"evals_per_dimension must be numbers, such as [10, 100], not {evals_per_dimension!r}")
        with input_errors():
            study = self._study.require_observed()
            panel = study.panel(*typed_problems(study, functions, dimension, objectives))
            ecdfs = postprocess.curves.ecdf(study, panel)
            return {name: ecdf.at(budgets) for name, ecdf in ecdfs.items()}

    def to_frame(
        self, indicators: str | Sequence[str] | None = None, *, points: str | None = None, normalise: bool = False
    ) -> "pandas.DataFrame":
        """One row for each run, with the columns of a report's runs.csv. It needs pandas.

        Parameters
        ----------
        indicators, points, normalise
            As in `report`.

        Returns
        -------
        pandas.DataFrame
            Its first columns are suite, algorithm, problem, objectives, dimension, instance, evaluations, igd, igd_plus
            and hv. NaN stands for what is unknown or not chosen. COCO's suites have no reference sets, and so no IGD;
            there `hv` is COCO's own, of all evaluated points and with the nadir as reference point.

        Raises
        ------
        InputError
            If pandas is not installed, or an option is wrong.

        Examples
        --------
        >>> import bbob_emo
        >>> campaign = bbob_emo.Campaign("NSGA-II", suite="zdt", functions=1, instances="1-3", budget=200)
        >>> _ = bbob_emo.run_campaign(campaign, "three", jobs=1, progress=False)
        >>> bbob_emo.load_results("three").to_frame("igd,gd")["instance"].tolist()
        [1, 2, 3]
        """
        try:
            import pandas
        except ImportError:
            raise InputError(
                "to_frame needs pandas: pip install pandas. A report's runs.csv has the same rows."
            ) from None
        with input_errors():
            study = with_indicators(self._study, indicators)
            kind = postprocess.fronts.choose_points(study, points)
            if (
                points is None
                and study.problems[0].is_mirrored
                and (note := postprocess.fronts.fallback_warning(study))
            ):
                warnings.warn(note, stacklevel=2)
            return pandas.DataFrame(postprocess.run_records(study, kind, normalise))

    def save_reference(self, file: Location) -> Path:
        """Save the reference sets of the problems with no known front. For COCO's suites, see `make_reference`.

        With `reference=file`, `report` and `load_results` use them again, so that further runs move no value.

        Parameters
        ----------
        file
            A new file, such as "reference.json".

        Returns
        -------
        pathlib.Path
            The file.

        Raises
        ------
        InputError
            If the file exists or cannot be written, or all problems have a known front.

        Examples
        --------
        >>> import bbob_emo
        >>> mine = bbob_emo.custom_problem(lambda x: [x[0] ** 2, (x[0] - 1) ** 2], [-2], [2], name="parabolas")
        >>> campaign = bbob_emo.Campaign("RANDOM", suite=mine, instances=1, budget=100)
        >>> _ = bbob_emo.run_campaign(campaign, "parabolas", jobs=1, progress=False)
        >>> bbob_emo.load_results("parabolas").save_reference("reference.json").name
        'reference.json'
        """
        path = file_path(file, "file")
        if self.suite in postprocess.reference_table.SUITES:
            raise InputError(
                f"{self.suite} has no reference sets. For a table of its hypervolumes, use make_reference."
            )
        with input_errors():
            postprocess.write_references(self._study.union_references, path)
        return path
