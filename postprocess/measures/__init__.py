"""The numbers of a report: runtimes, curves, indicators and tests."""

import lazy_loader

# The modules that ../__init__.pyi offers.
__getattr__, *_ = lazy_loader.attach(
    __name__, ["attainment_difference", "curves", "fronts", "hypervolume", "indicators", "runtimes", "verdicts"]
)
