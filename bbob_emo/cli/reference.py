"""`bbob-emo reference`."""

from typing import Annotated

from cyclopts import Parameter


def reference(
    *data: str,
    out: str,
    suite: str | None = None,
    algorithms: Annotated[list[str] | None, Parameter(json_list=False)] = None,
    base: str | None = None,
) -> None:
    """Make a file for `bbob-emo report --reference` from runs.

    On bbob-biobj and bbob-biobj-ext it is a table of best-known hypervolumes, in which no value ever falls. On your
    own problems with no known front it holds their reference sets.

    Parameters
    ----------
    data
        Campaign folders, result folders or archives.
    out
        The file, such as mine.json. A table that is there already is improved. No other file is replaced.
    suite
        The suite, where the data hold several.
    algorithms
        The algorithms whose runs count: A,B,C. All by default.
    base
        A table whose values count too: coco, best-known or a file. A new table starts from best-known by default.
    """
    from bbob_emo.reporting import make_reference

    make_reference(data, out, suite=suite, algorithms=algorithms, base=base)
