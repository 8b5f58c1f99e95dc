"""The first evaluations of a run with two objectives. Start with `plan.py`.

plan.py              the three steps of the opening
surrogate.py         its second step: each point is chosen on models of the objectives
gaussian_process.py  such a model
"""
