"""From what the user typed to the folders and archives to read."""

import glob
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..cocopp_bridge import official
from ..errors import ReportError
from ..study import Study
from ..wording import some
from .bundles import members_of
from .index import is_reference_algorithm
from .parsed_archives import ArchiveOpener
from .trees import ArchiveTree, FileTree, FolderTree

_PARTS_OF_A_FOLDER = (".info", ".dat", ".tdat", ".rdat", ".adat", ".mdat", ".json", ".npz")


class Source(NamedTuple):
    """A folder or archive to read. The user did not name the archives that came with a folder."""

    tree: FileTree
    is_named: bool


def open_sources(data: Sequence[str], study: Study) -> Iterator[Source]:
    """Open each folder and archive in `data`, and the archives that lie in those folders.

    An archive is opened once, however often it is named. What cannot be used is told in `study`.
    """
    locations = [location for name in data for location in _locations(name)]
    named_archives = {path.resolve() for path, _ in locations if not _is_folder(path)}
    opener = ArchiveOpener(path for path, _ in locations)
    opened: set[Path] = set()
    for path, name in locations:
        if path.resolve() in opened:
            continue
        opened.add(path.resolve())
        if not _is_folder(path):
            yield Source(_named_archive(path, name, study, opener), is_named=True)
            continue
        folder = FolderTree(str(path))
        _warn_of_unread(folder, study)
        usable = folder.has_logs
        if usable:
            yield Source(folder, is_named=True)
        folder_opener = ArchiveOpener({Path(file).resolve() for file in folder.archives} - opened - named_archives)
        for file in folder.archives:
            real = Path(file).resolve()
            if real in opened or real in named_archives:
                usable = True
            elif archive := _archive_in(folder, file, study, folder_opener):
                opened.add(real)
                usable = True
                yield Source(archive, is_named=False)
        if not usable:
            raise ReportError(" ".join([f"{folder.name} holds no COCO logs (.info files).", *study.warnings]))


def _is_folder(path: Path) -> bool:
    """The folder of a compacted run counts, though it is not on disk."""
    return path.is_dir() or bool(members_of(str(path)))


def _locations(name: str) -> list[tuple[Path, str]]:
    """The paths that one argument stands for, each with the name to show in messages."""
    path = os.path.expanduser(name)
    if name and (os.path.exists(path) or _is_folder(Path(path))):
        return [(Path(path), name)]
    if "*" in name and (matches := sorted(glob.glob(path))):  # Windows' shells leave this to the program
        return [(Path(match), match) for match in matches]
    if official.is_official(name):
        files = official.download(name)
        return [(file, name if len(files) == 1 else full_name) for full_name, file in files.items()]
    hint = ""
    if name.startswith("bbob") or "/" not in name:
        hint = " Official data sets are named like bbob-biobj/2016/HMO-CMA-ES, 2016/HMO-CMA-ES or HMO-CMA-ES!"
    raise ReportError(f"There is no folder or archive {name!r}.{hint}")


def _named_archive(file: Path, name: str, study: Study, opener: ArchiveOpener) -> ArchiveTree:
    suffix = file.suffix.lower()
    if suffix in _PARTS_OF_A_FOLDER:
        raise ReportError(
            f"{name} is one file of a result folder. Give the whole folder, {_result_folder(file)}, and choose "
            "problems with --functions and --dimensions."
        )
    if suffix == ".toml":
        raise ReportError(f"{name} is a campaign file. Give the folder that `bbob-emo run` wrote, such as exdata.")
    archive = opener.open(file, name)
    _warn_of_unread(archive, study)
    if not archive.has_logs:
        raise ReportError(" ".join([f"{name} holds no COCO logs (.info files).", *study.warnings]))
    return archive


def _result_folder(file: Path) -> str:
    """The folder that `file` belongs to: an algorithm's folder in a campaign, or else the nearest with an index."""
    folders = file.absolute().parents[:3]
    campaigns = [folder for folder in folders if (folder / "campaign.json").is_file()]
    indexed = [folder for folder in folders if any(folder.glob("*.info"))]
    return str([*campaigns, *indexed, *folders][0])


def _archive_in(folder: FolderTree, file: str, study: Study, opener: ArchiveOpener) -> ArchiveTree | None:
    """Open an archive that the user did not name. It may be anything, so it must not block the folder's own logs."""
    try:
        archive = opener.open(Path(file), folder.show(file))
    except ReportError as error:
        if not folder.has_logs:
            raise
        study.warnings.append(f"{error} It is left out.")
        return None
    _warn_of_unread(archive, study)
    if not archive.has_logs:
        study.notes.append(f"{archive.name} holds no COCO logs and is left out.")
        return None
    if any(map(is_reference_algorithm, archive.paths)):
        study.notes.append(f"{archive.name} holds a reference algorithm, which has no runs, and is left out.")
        return None
    return archive


def _warn_of_unread(tree: FileTree, study: Study) -> None:
    if tree.unread:
        study.warnings.append(f"Not read: {some(tree.unread)}.")
