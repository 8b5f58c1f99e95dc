"""HYBRID, a solver that goes beyond the papers. Start with `algorithm.py`.

algorithm.py     the parameters and the main loop
bandit.py        which part gets the next evaluations
prospects.py     how promising it is to look for other basins
opening/         the part `opening`, with its `surrogate`
descent.py       the parts `refinement` and `restarts`
local_search.py  one descent of theirs, made of the steps in quasi_newton.py
noise.py         the length of its finite differences
evolution.py     the part `evolution`; its CMA-ES updates are in cma_es.py
filling.py       the parts `interpolation` and `mutation`
coordinates.py   the part `coordinates`
aim.py           what one local search minimises: a soft maximum (soft_maximum.py) of the two objectives
constrained/     the parts that take their place on a problem with constraints
many/            the solver for three objectives and more
lanes.py         copies of a part side by side, for several workers
failures.py      failed evaluations
workspace.py     what the parts share: the front (front.py) and the results of local searches (anchors.py)
"""
