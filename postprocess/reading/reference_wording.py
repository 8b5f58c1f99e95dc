"""Words for warnings on reference values: which problems they concern, and what the shipped table can do for these."""

from functools import cache

from ..wording import ranges, some
from .reference_table import BEST_KNOWN, SUITES, ProblemInstance, ReferenceTable, is_weak, read_table


def sizes(dimensions: set[int]) -> str:
    """Such as "20-D, 40-D"."""
    return ", ".join(f"{dimension}-D" for dimension in sorted(dimensions))


def places(keys: set[ProblemInstance]) -> str:
    """Such as "f56-92, instance 1-15, in 20-D, 40-D"."""
    instances: dict[tuple[int, int], set[int]] = {}
    for key in sorted(keys):
        instances.setdefault((key.dimension, key.function), set()).add(key.instance)
    functions: dict[tuple[int, str], set[int]] = {}
    for (dimension, function), numbers in instances.items():
        functions.setdefault((dimension, ranges(numbers)), set()).add(function)
    dimensions: dict[str, set[int]] = {}
    for (dimension, text), numbers in functions.items():
        dimensions.setdefault(f"f{ranges(numbers)}, instance {text}", set()).add(dimension)
    return some([f"{text}, in {sizes(numbers)}" for text, numbers in dimensions.items()], 4)


def best_known_advice(suite: str, keys: set[ProblemInstance]) -> str:
    """What to append to a warning on problems with a placeholder or a weak value. The table may lack some."""
    if suite not in SUITES:
        return ""
    entries = _shipped_table().entries
    lacking = {key for key in keys if key not in entries or is_weak(key, entries[key])}
    if lacking == keys:
        return f" --reference {BEST_KNOWN} has no better values for them; `bbob-emo reference` makes some from runs."
    exception = f" It has none for {places(lacking)}." if lacking else ""
    return f" To score them from better values, use `bbob-emo report --reference {BEST_KNOWN}`.{exception}"


@cache
def _shipped_table() -> ReferenceTable:
    return read_table(BEST_KNOWN)
