"""The parts that make children from the population. Each call is one turn, and evaluates one brood."""

import numpy as np

from bbob_emo.algorithms.hybrid.many.evaluator import Evaluator
from bbob_emo.algorithms.hybrid.many.view import View
from bbob_emo.core.algorithm import Search
from bbob_emo.core.arrays import Floats, Indices

#: A brood has a child for every so many evaluations so far, within two limits. Large broods take less time a child.
_EVALUATIONS_PER_CHILD = 200
_SMALLEST_BROOD = 5
_LARGEST_BROOD = 200
#: A crossed variable lands about this share of the parents' difference from one of them, as in SBX with index 20.
_CROSSOVER_SPREAD = 0.025
#: The size of a mutation lies between these shares of the start region's width, with every scale as likely.
_SMALLEST_MUTATION = 0.005
_LARGEST_MUTATION = 0.5
#: The chance that `one_variable` draws a uniform value instead.
_FRESH_VALUE = 0.2
#: The ranges of DE's factor F, and of the share of the way to a neighbour.
_F = 0.2, 0.9
_TOWARDS_NEIGHBOUR = -0.5, 0.7


def crossover(evaluator: Evaluator, view: View) -> Search:
    """A child takes a quarter of its variables from a second parent. Half of its variables are blurred.

    Half of the children are also mutated.
    """
    count = _brood(evaluator, view)
    mothers, fathers = view.population.x[view.parents(2 * count)].reshape(2, count, -1)
    coins = view.rng.random(mothers.shape)
    blur = view.rng.laplace(0, _CROSSOVER_SPREAD, mothers.shape) * (fathers - mothers)
    crossed = np.where(coins < 0.75, mothers, fathers)
    x = np.where(coins < 0.5, mothers, crossed + blur)
    _mutate(view, x, np.arange(count // 2))
    yield from evaluator.evaluate(view, view.task.clip(x))


def differential(evaluator: Evaluator, view: View) -> Search:
    """Add a part of the difference of two members to a parent. In half of the broods, they are its neighbours."""
    members = view.population.x
    rows = view.parents(_brood(evaluator, view))
    is_local = view.rng.random() < 0.5
    first, second = view.neighbours(rows) if is_local else view.anyone(2, len(rows))
    x = members[rows] + view.rng.uniform(*_F, (len(rows), 1)) * (members[first] - members[second])
    _mutate(view, x, (first == second).nonzero()[0])  # these would be copies of their parents
    yield from evaluator.evaluate(view, view.task.clip(x))


def interpolation(evaluator: Evaluator, view: View) -> Search:
    """A point in the plane through a parent and two of its neighbours."""
    members = view.population.x
    rows = view.parents(_brood(evaluator, view))
    neighbours = view.neighbours(rows)
    shares = view.rng.uniform(*_TOWARDS_NEIGHBOUR, (2, len(rows), 1))
    x = members[rows]
    x += (shares * (members[neighbours] - x)).sum(axis=0)
    _mutate(view, x, (neighbours == rows).all(axis=0).nonzero()[0])  # these would be copies of their parents
    yield from evaluator.evaluate(view, view.task.clip(x))


def one_variable(evaluator: Evaluator, view: View) -> Search:
    """Change one variable of a parent, which also tells of that variable's role."""
    rows = view.parents(_brood(evaluator, view))
    parents, parents_f = view.population.x[rows], view.population.f[rows]
    x = parents.copy()
    children = np.arange(len(x))
    variables = _mutate(view, x, children)
    anywhere = view.task.start_lower[variables] + view.rng.random(len(x)) * view.width[variables]
    x[children, variables] = np.where(view.rng.random(len(x)) < _FRESH_VALUE, anywhere, x[children, variables])
    f = yield from evaluator.evaluate(view, view.task.clip(x))
    view.roles.learn(variables, (x - parents)[children, variables], view.changes(f, parents_f))


def spreading(evaluator: Evaluator, view: View) -> Search:
    """Change the position variables of a parent, and keep its distance variables."""
    parents = view.population.x[view.parents(_brood(evaluator, view))]
    yield from evaluator.evaluate(view, view.moved_along_front(parents))


def transplant(evaluator: Evaluator, view: View) -> Search:
    """Give members the donor's distance variables. A member that was better off with its own becomes the donor."""
    population = view.population
    rows = view.anyone(_brood(evaluator, view))
    members, members_f = population.x[rows], population.f[rows]
    donor = population.x[view.parents(1)[0]] if view.donor is None else view.donor
    x = np.where(view.roles.is_position, members, donor)
    unchanged = (x == members).all(axis=1)
    x[unchanged] = view.moved_along_front(x[unchanged])
    f = yield from evaluator.evaluate(view, x)
    losses = np.where(unchanged, 0.0, np.fmax(view.changes(f, members_f).sum(axis=1), 0.0))
    if view.donor is not None and losses.any():
        view.donor = members[losses.argmax()]


def _brood(evaluator: Evaluator, view: View) -> int:
    """The number of children in a turn."""
    count = view.task.evaluations // _EVALUATIONS_PER_CHILD
    return evaluator.whole_batches(min(max(count, _SMALLEST_BROOD), _LARGEST_BROOD))


def _mutate(view: View, x: Floats, rows: Indices) -> Indices:
    """Add a normal step to one variable of each of these rows, in place, and return those variables."""
    if not len(rows):
        return rows
    choices, scales = view.rng.random((2, len(rows)))
    variables = view.free[(choices * len(view.free)).astype(np.int64)]
    sizes = _LARGEST_MUTATION * (_SMALLEST_MUTATION / _LARGEST_MUTATION) ** scales * view.width[variables]
    sizes = np.maximum(sizes, view.task.integers[variables])  # a shorter step would mostly be rounded away
    x[rows, variables] += sizes * view.rng.standard_normal(len(rows))
    return variables
