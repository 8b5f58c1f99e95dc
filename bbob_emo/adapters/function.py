"""`minimize`: our algorithms on a user's own function or problem."""

import warnings
from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from bbob_emo.adapters.calls import Call, Constraints
from bbob_emo.adapters.coco import Solver
from bbob_emo.adapters.description import details_of
from bbob_emo.adapters.own_algorithm import label_of
from bbob_emo.adapters.targets import Target, target_of
from bbob_emo.adapters.workers import Workers, WorkersArgument
from bbob_emo.algorithms import registry
from bbob_emo.core.algorithm import Algorithm
from bbob_emo.core.arrays import Floats
from bbob_emo.core.driver import Driver, attach_result, evaluate_each
from bbob_emo.core.errors import InputError
from bbob_emo.core.result import Result
from bbob_emo.core.solving.compiling_notice import expect_compiling
from bbob_emo.core.solving.options import CheckpointPath, OnFailure, Options
from bbob_emo.core.solving.run import Run
from bbob_emo.core.solving.variables import Variables
from bbob_emo.core.task import Callback, Region, Task
from bbob_emo.core.values import whole_number

DEFAULT_ALGORITHM = "HYBRID"
DEFAULT_BUDGET = "1000n"


def minimize(
    fun: Any,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    algorithm: str | Algorithm = DEFAULT_ALGORITHM,
    budget: int | str = DEFAULT_BUDGET,
    seed: int | None = 1,
    *,
    vectorized: bool = False,
    start: Region | None = None,
    callback: Callback | None = None,
    args: Any = (),
    maximize: ArrayLike | None = None,
    constraints: Constraints = None,
    integrality: ArrayLike | None = None,
    x0: ArrayLike | None = None,
    workers: WorkersArgument = 1,
    batch: int | None = None,
    on_failure: OnFailure = "raise",
    checkpoint: CheckpointPath | None = None,
    progress: bool = False,
) -> Result:
    """Minimise all the values that `fun(x)` returns, within the bounds, in `budget` evaluations.

    Any exception that ends the run, Ctrl-C included, has a `result` with the evaluations that were finished.

    Parameters
    ----------
    fun : callable or problem
        It takes a point, a vector of n numbers, and returns its objective values. A problem of ours, of COCO's or of
        pymoo's brings its own bounds, constraints and integer variables.
    lower, upper : array_like
        Finite bounds, one for each variable. One of the two may be a single number. Equal bounds fix a variable.
    algorithm : str or Algorithm
        A name from `algorithm_names()`, perhaps with parameters, as in "NSGA-II:population=100".
    budget : int or str
        The number of evaluations: a total, or so many per variable, as in "1000n".
    seed : int or None
        One seed gives one result. None draws a fresh seed.
    vectorized : bool
        `fun` takes a matrix with one point a row, and returns one row of values for each.
    start : (lower, upper), optional
        A smaller box for the first points. Mutation steps scale with its width. For a start point, use `x0`.
    callback : callable, optional
        It is given an `Iteration` after the initial population and after each iteration. It stops the run by raising
        `StopIteration`.
    args : tuple
        Further arguments, as in `fun(x, *args)`. A constraint function gets them if it needs more than `x`, or if
        its second parameter has the name of `fun`'s.
    maximize : bool or list of bool, optional
        The objectives of which larger values are better. The result keeps your signs.
    constraints : callable, list of callables or True, optional
        `g(x)` is a number or a vector, and `x` is feasible where all are <= 0. True says that `fun` returns the pair
        `(f, g)`.
    integrality : bool or list of bool, optional
        The variables that take whole numbers only. No point is then evaluated twice.
    x0 : array_like, optional
        A point, or one point a row. These are evaluated first, equal ones once, and the search starts with them.
    workers : int, callable or Executor
        A number of processes (-1 for all cores), a function like `map`, an Executor, or Dask's Client.
    batch : int, optional
        The default algorithm asks for multiples of so many points. By default it is the number of workers. A run
        that goes on from a checkpoint keeps the number with which it began.
    on_failure : {"raise", "skip"}
        With "skip", NaN, infinity, None or an exception costs one evaluation, and is listed in `result.failures`.
    checkpoint : path, optional
        A file that gets each evaluation as it finishes. The same call again goes on from there.
    progress : bool
        Show a line of progress on stderr.

    Returns
    -------
    Result
        Every non-dominated feasible point that was evaluated, and the final population.

    Raises
    ------
    ObjectiveError
        If `fun` returns the wrong number of values; or NaN or infinity, unless failures are skipped.
    InputError
        If an argument cannot be used, or the checkpoint is from other settings.

    Warns
    -----
    UserWarning
        If no feasible point was found.

    Examples
    --------
    >>> import bbob_emo
    >>> def costs(x):
    ...     return [x @ x, (x - 1) @ (x - 1)]
    >>> result = bbob_emo.minimize(costs, [-5] * 4, [5] * 4, "NSGA-II", budget=500)
    >>> result.evaluations, result.x.shape[1], result.f.shape[1]
    (500, 4, 2)
    >>> result = bbob_emo.minimize(costs, [-5] * 4, [5] * 4, budget=500, constraints=lambda x: 0.5 - x[0])
    >>> result.feasible, bool(result.x[:, 0].min() >= 0.5)
    (True, True)
    """
    target = target_of(fun, lower, upper, vectorized)
    if target.constrained and constraints is not None:
        raise InputError("This problem has constraints of its own, so it takes no constraints=.")
    if target.integrality is not None and integrality is not None:
        raise InputError("This problem has integer variables of its own, so it takes no integrality=.")
    if target.problem is None and constraints is None and getattr(fun, "number_of_constraints", 0) > 0:
        warnings.warn(
            "A problem that is given with bounds counts as a plain function, so its constraints are ignored. "
            "minimize(problem) keeps them.",
            stacklevel=2,
        )
    call = Call(target.fun, args, target.constrained or constraints)
    pool = Workers(workers, call)
    options = Options(
        maximize=maximize,
        constrained=call.constrained,
        integrality=target.integrality if integrality is None else integrality,
        x0=x0,
        batch=pool.count if batch is None else whole_number(batch, "batch", 1),
        on_failure=on_failure,
        checkpoint=checkpoint,
        progress=progress,
    )
    algorithm = registry.algorithm(algorithm)
    if getattr(target.problem, "is_observed", False) and not (pool.are_local and checkpoint is None):
        raise InputError("An observed problem takes neither workers nor a checkpoint: its log would miss evaluations.")
    expect_compiling(progress=progress)
    if options.are_defaults and pool.are_local:
        if target.problem is not None and start is None and not call.args:
            return Solver(algorithm)(target.problem, budget, seed, callback=callback)
        task = Task(
            target.lower,
            target.upper,
            start=target.start if start is None else start,
            seed=seed,
            objectives=target.objectives,
            unknown_scales=target.unknown_scales,
            callback=callback,
        )
        result = _drive(Driver(algorithm, task, budget, front=target.front), target, call.args)
    else:
        run = Run(
            algorithm,
            Variables(target.lower, target.upper, target.start if start is None else start, options.integrality),
            budget,
            seed,
            options,
            callback=callback,
            objectives=target.objectives,
            unknown_scales=target.unknown_scales,
            identity=_identity(target, algorithm, call) if checkpoint else None,
            function=call.name,
            # The problem's front is not that of another question.
            front=target.front if maximize is constraints is integrality is None else None,
        )
        _complete(run, pool, vectorized=target.vectorized)
        result = run.result()
    if hasattr(target.problem, "record_population") and len(result.population_x):
        target.problem.record_population(result.population_x, result.population_f)
    return result


def _drive(driver: Driver, target: Target, args: tuple[Any, ...]) -> Result:
    """A run that needs nothing but the driver."""
    fun: Callable[[Floats], Any] = (lambda x: target.fun(x, *args)) if args else target.fun
    if target.vectorized:
        return driver.run(lambda x, finished: fun(x.copy()))
    return driver.run(partial(evaluate_each, fun))


def _identity(target: Target, algorithm: Algorithm, call: Call) -> dict[str, Any]:
    """What a checkpoint must match, beside the settings that the run knows itself."""
    return target.identity | {"algorithm": label_of(algorithm)} | (details_of({"args": call.args}) if call.args else {})


def _complete(run: Run, pool: Workers, *, vectorized: bool) -> None:
    """Evaluate until the run ends. Any exception leaves with the result so far."""
    try:
        run.advance()
        while not run.done:
            _evaluate_batch(run, pool, vectorized=vectorized)
            run.advance()
    except BaseException as error:
        run.close_batch()
        attach_result(run.result(), error)
        raise
    finally:
        pool.close()
        run.close_progress()


def _evaluate_batch(run: Run, pool: Workers, *, vectorized: bool) -> None:
    """A job is one point; or, for a vectorised function, a worker's part of the batch."""
    x = run.ask()
    count = min(pool.count, len(x)) if vectorized else len(x)
    parts = [range(len(x) * job // count, len(x) * (job + 1) // count) for job in range(count)]
    jobs = [x[rows] for rows in parts] if vectorized else list(x)
    with closing(pool.answers(jobs)) as answers:
        for finished in answers:
            values: dict[int, Any] = {}
            for job, answer in finished:
                rows = parts[job]
                values.update(zip(rows, run.reader.split(answer, len(rows)) if vectorized else [answer], strict=True))
            _record(run, x, values)


def _record(run: Run, x: Floats, answers: dict[int, Any]) -> None:
    """Record the answers for these rows of `x`. If one ends the run, the others are paid for and must not be lost."""
    evaluations = {}
    errors: list[BaseException] = []
    for row, answer in answers.items():
        try:
            evaluations[row] = run.reader.read(x[row], answer)
        except BaseException as error:
            errors.append(error)
    run.record(evaluations)
    if errors:
        raise errors[0]
