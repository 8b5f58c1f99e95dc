"""COCO's .adat files, which hold the objective values of a run's non-dominated points."""

import posixpath

import numpy as np

from ..errors import ReportError
from ..study import LoggedRun
from .logs import rows_of_instance
from .trees import ArchiveTree, FileTree


class SolutionArchives:
    """Finds the .adat of a run. A packed archive is read again for them, as reports do not load them."""

    def __init__(self) -> None:
        self._reopened: dict[FileTree, FileTree] = {}

    def points(self, run: LoggedRun) -> tuple[str, list[np.ndarray]] | None:
        """The file's name, and its objective vectors for each run on this instance. None if no file was kept."""
        tree = self._with_solutions(run.tree)
        path = next(filter(tree.has, _possible_paths(run)), None)
        if path is None:
            return None
        try:
            blocks = rows_of_instance(tree.text(path), run.instance)
            sets = [np.loadtxt(rows.split("\n"), usecols=(1, 2), ndmin=2, comments=None) for rows in blocks]
        except ValueError as error:
            raise ReportError(f"{tree.show(path)} has a bad row ({str(error).rstrip('.')}).") from None
        return tree.show(path), sets

    def _with_solutions(self, tree: FileTree) -> FileTree:
        if isinstance(tree, ArchiveTree) and tree not in self._reopened:
            self._reopened[tree] = ArchiveTree(tree.file, tree.name, suffixes=(".adat",))
        return self._reopened.get(tree, tree)


def _possible_paths(run: LoggedRun) -> list[str]:
    """COCO writes a file for each instance. Its first releases wrote one for all instances."""
    group_folder, name = posixpath.split(run.data_file)
    function, _, dimension = name.removesuffix("_hyp.dat").rpartition("_")
    stems = f"{function}_i{run.instance:02}_{dimension}", f"{function}_{dimension}"
    folder = posixpath.join(posixpath.dirname(group_folder), "archive")
    return [f"{folder}/{stem}_nondom_{kind}.adat" for stem in stems for kind in ("all", "final")]
