"""Write docs/algorithms.md from the catalog and the docstrings. A test checks that the page is current.

python scripts/write_algorithm_page.py
"""

import inspect
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import docstring_parser

from bbob_emo.algorithms.catalog import FAMILIES, builtin_entries
from bbob_emo.algorithms.entry import CatalogEntry
from bbob_emo.algorithms.non_elitist.simple_emoa import SimpleEMOA
from bbob_emo.core.algorithm import Algorithm
from bbob_emo.core.parameters import Parameters, Part

PAGE = Path(__file__).resolve().parents[1] / "docs" / "algorithms.md"
INTRODUCTION = """# Algorithms

<!-- Written by scripts/write_algorithm_page.py; edit the catalog and the docstrings instead. -->

This page gives each algorithm's idea, its paper and its defaults. n is the number of variables, m the number of
objectives, and N the population. SBX (simulated binary crossover) and DE (differential evolution) are the two usual
ways to make children. [Concepts](concepts.md) explains the other terms.

Letter case, hyphens and slashes in a name are free. Parameters follow a colon, as in
`MOEAD-DE:population=600,scalarising=PBI,penalty=3`. Some parameters hold a [part](#parts), which has parameters of its
own. Write the part's name before them, as in `host.population`, only where the short name would be ambiguous.

`bbob_emo.algorithm(name).parameters()` lists all settings of a name. There, `None` stands for a default that this page
gives in words. [Reproducing the papers](reproduction.md) and [the rivals](rivals.md) list where we depart from a paper,
and what "inferred" rests on."""

_NORMALISE = "on, but off on the [textbook suites](concepts.md#suites-functions-and-instances)"
_ROOT_OF_RANKED = "the square root of the number of solutions that are ranked together, rounded down"
#: What a parameter of None stands for, by the name of a class or base class. A None that is not here is an error.
WORKED_OUT = {
    ("Evolutionary", "population"): "floor(100 ln n)",
    ("MaOEACS", "population"): "25 m",
    ("MaOEACS", "decimals"): "no rounding",
    ("Hybrid", "population"): "100",
    ("Variation", "mutation_probability"): "1 / n",
    ("MultiParent", "parents"): "n + 1",
    ("SPX", "expansion"): "sqrt(parents + 1)",
    ("REX", "variance"): "1 / (parents - 1)",
    ("SPEA2", "k"): _ROOT_OF_RANKED,
    ("StrengthRanking", "k"): _ROOT_OF_RANKED,
    ("Normalising", "normalise"): _NORMALISE,
    ("Decomposition", "normalise"): _NORMALISE,
    ("UPMOCMAES", "capacity"): "as many points as fit in 256 MB",
    ("BanditChoice", "window"): "floor(N / 2)",
    ("CompositeChoice", "window"): "floor(N / 2)",
    ("BCE", "exploration"): "the host's variation",
    ("BCE", "capacity"): "N",
    ("Ensemble", "ratio"): "set by the credit in each generation",
}
COMBINATIONS = "{BA,BF,BC}-{SBX,BLX,PCX,SPX,REX}-{NS,SM,SP,IB}"


def worked_out(owner: Parameters, name: str) -> str:
    """The default, in words, of a parameter whose value is None."""
    for kind in type(owner).__mro__:
        if (kind.__name__, name) in WORKED_OUT:
            return WORKED_OUT[kind.__name__, name]
    raise KeyError(f"Say in WORKED_OUT what {type(owner).__name__}.{name}=None stands for.")


def _anchor(heading: str) -> str:
    return "#" + re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-")


def _table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, ["---"] * len(header), *rows])


def _parts_in(value: object) -> list[Parameters]:
    """The parts that a parameter's value holds: none, one, or several."""
    return [item for item in (value if isinstance(value, tuple) else [value]) if isinstance(item, Parameters)]


def _label(part: Parameters) -> str:
    """What a part is called in text, if it can be chosen there."""
    return vars(type(part)).get("label", "")


def _heading_of_part(part: Parameters) -> str:
    kind = type(part).__name__
    return f"{kind} (`{_label(part)}`)" if _label(part) else kind


def _setting(owner: Parameters, name: str) -> str:
    """One parameter with its value: as it would be typed, or in words."""
    value = getattr(owner, name)
    if value is None:
        return f"`{name}`: {worked_out(owner, name)}"
    if parts := _parts_in(value):
        return f"`{name}={'+'.join(_label(part) or type(part).__name__ for part in parts)}`"
    return f"`{name}={value}`"


def _plain_settings(owner: Parameters) -> str:
    """The parameters that hold no part."""
    return "; ".join(_setting(owner, name) for name, value in vars(owner).items() if not _parts_in(value))


def _nested_parts(owner: Parameters, prefix: str = "") -> Iterator[tuple[str, Parameters]]:
    """Every part inside `owner`, under its dotted name."""
    for name, value in vars(owner).items():
        for part in _parts_in(value):
            yield prefix + name, part
            yield from _nested_parts(part, f"{prefix}{name}.")


def _defaults(algorithm: Parameters) -> str:
    """A table of all settings, with a row for each part."""
    own = _plain_settings(algorithm)
    rows = [["The algorithm", own]] if own else []
    for name, part in _nested_parts(algorithm):
        shown = _label(part) or type(part).__name__
        link = shown if isinstance(part, Algorithm) else f"[{shown}]({_anchor(_heading_of_part(part))})"
        rows.append([f"`{name}`: {link}", _plain_settings(part)])
    return _table(["Of", "Defaults"], rows)


def _differences(variant: Parameters, base: Parameters, prefix: str = "") -> Iterator[str]:
    """The settings in which a variant differs from its base, under their dotted names."""
    for name, value in vars(variant).items():
        usual = getattr(base, name)
        if value == usual:
            continue
        if isinstance(value, Algorithm):
            host = next(entry.name for entry in builtin_entries() if entry.algorithm == value)
            yield f"`{prefix}{name}`: {host}"
        elif isinstance(value, Parameters):
            if type(value) is not type(usual):
                yield "`" + prefix + _setting(variant, name)[1:]
                usual = type(value)()
            yield from _differences(value, usual, f"{prefix}{name}.")
        else:
            yield "`" + prefix + _setting(variant, name)[1:]


def _explanation(kind: type) -> list[str]:
    """A class's docstring up to its first heading, and what that says of each parameter."""
    text = inspect.cleandoc(kind.__doc__ or "")
    if text.startswith(f"{kind.__name__}("):  # the docstring that a dataclass is given says nothing
        return []
    description = re.split(r"\n\n[\w ]+\n-{3,}\n", text)[0]
    parameters = docstring_parser.parse(text, docstring_parser.DocstringStyle.NUMPYDOC).params
    rows = [[f"`{each.arg_name}`", " ".join((each.description or "").split())] for each in parameters]
    return [description, _table(["Parameter", "Meaning"], rows)] if rows else [description]


def _with_variants(entries: Iterable[CatalogEntry]) -> list[list[CatalogEntry]]:
    """The entries in groups: one with an idea of its own, and then its variants."""
    groups: list[list[CatalogEntry]] = []
    for entry in entries:
        if entry.idea:
            related = [group for group in groups if group[0].idea == entry.idea]
        else:
            related = [group for group in groups if group[0].source == entry.source]
            if not related:
                raise ValueError(f"Give {entry.name} an `idea` in the catalog.")
        if related:
            related[-1].append(entry)
        else:
            groups.append([entry])
    return groups


def _variants(group: list[CatalogEntry]) -> str:
    first, *others = group
    if isinstance(first.algorithm, SimpleEMOA):
        return (
            f"All {len(group)} combinations of a selection, a crossover and a ranking have a name: `{COMBINATIONS}`, "
            "such as `BF-SPX-NS`. [Parts](#parts) has the defaults of each."
        )
    rows = [
        [f"`{each.name}`", each.summary, "; ".join(_differences(each.algorithm, first.algorithm))] for each in others
    ]
    return _table(["Variant", "What it is", f"Differs from {first.name} by"], rows)


def _section(group: list[CatalogEntry], explained: dict[type, str]) -> list[str]:
    """The paragraphs on one algorithm. `explained` names the section that explains each class, and is added to."""
    entry = group[0]
    kind = type(entry.algorithm)
    paragraphs = [f"### {entry.name}", entry.idea]
    if entry.source:
        paragraphs.append(f"**Paper:** {entry.source}.")
    paragraphs.append(_defaults(entry.algorithm))
    if kind in explained:
        paragraphs.append(f"The parameters are explained under [{explained[kind]}]({_anchor(explained[kind])}).")
    else:
        explained[kind] = entry.name
        description, *meanings = _explanation(kind)
        paragraphs += [f"**Details:** {description}", *meanings]
    if len(group) > 1:
        paragraphs.append(_variants(group))
    return paragraphs


def all_parts() -> list[Parameters]:
    """One of each part that a built-in algorithm has, or could be given by its label, with its own defaults."""
    found: dict[type, Parameters] = {}
    for entry in builtin_entries():
        for _, part in _nested_parts(entry.algorithm):
            kinds: list[type[Parameters]] = [type(part)]
            if isinstance(part, Part):
                base: type[Part] = next(kind for kind in type(part).__mro__ if Part in kind.__bases__)
                kinds = [kind for kind in base.choices().values() if kind.__module__.startswith("bbob_emo.")]
            found |= {kind: kind() for kind in kinds if kind not in found and not issubclass(kind, Algorithm)}
    return list(found.values())


def _overview_row(group: list[CatalogEntry]) -> list[str]:
    first = group[0]
    more = {1: "", 2: " and 1 variant"}.get(len(group), f" and {len(group) - 1} variants")
    return [f"[{first.name}]({_anchor(first.name)}){more}", first.summary]


def page() -> str:
    """The text of the page."""
    families = {heading: _with_variants(entries()) for heading, entries in FAMILIES.items()}
    overview = [[heading, *_overview_row(group)] for heading, groups in families.items() for group in groups]
    paragraphs = [INTRODUCTION, _table(["Family", "Name", "What it is"], overview)]

    explained: dict[type, str] = {}
    for heading, groups in families.items():
        paragraphs.append(f"## {heading}")
        for group in groups:
            paragraphs += _section(group, explained)

    paragraphs += ["## Parts", "A part that you choose by its label, as in `scalarising=PBI`, has these defaults."]
    for part in all_parts():
        paragraphs += [f"### {_heading_of_part(part)}", *_explanation(type(part))]
        if vars(part):
            paragraphs.append("Defaults: " + "; ".join(_setting(part, name) for name in vars(part)) + ".")
    return "\n\n".join(paragraphs) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
