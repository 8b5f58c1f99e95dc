"""HYBRID for three objectives and more. Start with `search.py`; docs/hybrid-many.md has the design.

search.py      the main loop, and which switch stands for which part
shares.py      the bandit: which part gets the next evaluations
scans.py       global searches along each variable, whose next samples come from step.py
descents.py    BFGS on finite differences
breeding.py    the parts that make children from the population
evaluator.py   evaluates what the parts ask for, and publishes the final set
view.py        what the parts share: the population (population.py), the variables' roles (roles.py), and the
               hypervolume that rewards them (rays.py)
"""
