"""A folder or an archive as a set of files to read. Archives are read into memory and never unpacked."""

import codecs
import io
import json
import lzma
import os
import posixpath
import tarfile
import zipfile
import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import IO, Any

import numpy as np

from ..errors import ReportError
from . import bundles
from .log_table import LogTable

FORMAT_VERSION = 1
ARCHIVE_SUFFIXES = (".tar.gz", ".tgz", ".tar.bz2", ".tar.xz", ".tar", ".zip")
_LOG_SUFFIXES = (".info", ".dat", ".tdat", ".json", ".npz")
_MANIFESTS = ("campaign.json", "imported.json")
_MOST_ARCHIVE_BYTES = 8 << 30
_CORRUPT = (OSError, EOFError, tarfile.TarError, zipfile.BadZipFile, zlib.error, lzma.LZMAError, RuntimeError)


def check_version(version: Any, where: str, newest: int = FORMAT_VERSION) -> None:
    if not isinstance(version, int):
        raise ReportError(f"{where} has no valid format_version.")
    if version > newest:
        raise NewerFormat(f"{where} has format version {version}, newer than {newest}: upgrade bbob-emo.")


class NewerFormat(ReportError):
    """Unlike damage, never passed over."""


def _is_hidden(name: str) -> bool:
    return name.startswith(".") or name == "__MACOSX"


def _unicode(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return None


def _is_archive(name: str) -> bool:
    return name.lower().endswith(ARCHIVE_SUFFIXES)


def archive_stem(file: Path) -> str:
    """The file's name without a suffix such as .tar.gz."""
    suffix = next(filter(file.name.lower().endswith, ARCHIVE_SUFFIXES), file.suffix)
    return file.name[: len(file.name) - len(suffix)]


def _in_run_folder(path: str) -> tuple[str, str] | None:
    """The folder of the campaign's run that `path` would lie in, and its name there."""
    parent = posixpath.dirname(path)
    for folder in parent, posixpath.dirname(parent):
        if bundles.problem_of(posixpath.basename(folder)):
            return folder, path[len(folder) + 1 :]
    return None


class FileTree(ABC):
    """The files of a folder or an archive.

    `name` is what the user typed, and `stem` the last part of it without a suffix.
    `paths` lists the files of interest, sorted, with forward slashes.
    `unread` names what may hold logs but cannot be opened, each with the reason.
    The files of compacted runs appear at the paths that they had before.
    """

    name: str
    stem: str
    paths: list[str]
    unread: list[str]

    @property
    def has_logs(self) -> bool:
        return any(path.endswith(".info") or posixpath.basename(path) in _MANIFESTS for path in self.paths)

    @abstractmethod
    def has(self, path: str) -> bool:
        """Whether there is a file at `path`."""

    @abstractmethod
    def read(self, path: str) -> bytes:
        """The file's content, or a `ReportError` that names it."""

    @abstractmethod
    def show(self, path: str) -> str:
        """The path for a message."""

    def parsed_log(self, path: str) -> list[LogTable] | None:
        """The runs in a .dat or .tdat file, if it is parsed already."""
        return None

    def is_unicode(self, path: str) -> bool:
        """Whether the file's letters are certain. Those of an old code page are guessed."""
        return _unicode(self.read(path)) is not None

    def text(self, path: str) -> str:
        """The file's text, with line feeds for line ends."""
        data = self.read(path)
        text = _unicode(data)
        if text is None:
            text = data.decode("latin-1")
        if "\0" in text:
            raise ReportError(f"{self.show(path)} holds NUL bytes, as after a crash or a full disk.")
        return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text

    def json(self, path: str) -> dict[str, Any]:
        """One of a campaign's JSON files, in a format version that this release reads."""
        try:
            record = json.loads(self.text(path))
        except json.JSONDecodeError as error:
            raise ReportError(f"{self.show(path)} is damaged: {error}.") from None
        newest = bundles.VERSION if posixpath.basename(path) == "campaign.json" else FORMAT_VERSION
        check_version(record.get("format_version") if isinstance(record, dict) else None, self.show(path), newest)
        return record

    def optional_json(self, path: str) -> dict[str, Any]:
        """As `json`, but empty if the file is absent, damaged, or the user's own file of that name."""
        try:
            return self.json(path) if self.has(path) else {}
        except NewerFormat:
            raise
        except ReportError:
            return {}

    def arrays(self, path: str, *keys: str) -> dict[str, np.ndarray]:
        """Those of `keys` that an .npz file holds."""
        data = self.read(path)
        try:
            with np.load(io.BytesIO(data)) as stored:
                version = int(stored["format_version"])
                arrays = {key: stored[key] for key in keys if key in stored}
        except (*_CORRUPT, ValueError, KeyError, TypeError):
            raise ReportError(f"{self.show(path)} is damaged or is no .npz file of a run.") from None
        check_version(version, self.show(path))
        return arrays

    def nearest(self, folder: str, name: str) -> str | None:
        """Find `name` in `folder` or the nearest one above."""
        while not self.has(path := posixpath.join(folder, name)):
            parent = posixpath.dirname(folder)
            if parent == folder:
                return None
            folder = parent
        return path


class FolderTree(FileTree):
    """A folder on disk. `archives` lists the archives in it, at any depth."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.root = Path(name).resolve().as_posix()
        self.stem = posixpath.basename(self.root)
        self.unread = []
        on_disk = {path for path in self._files() if not bundles.is_copy(path)}
        files = sorted({path for path in on_disk if not bundles.is_bundle(path)}.union(self._bundled_files(on_disk)))
        self.paths = [path for path in files if path.endswith(_LOG_SUFFIXES)]
        self.archives = [path for path in files if _is_archive(path)]

    def _bundled_files(self, on_disk: set[str]) -> Iterator[str]:
        """Bundles are looked for after the walk, so a run that is compacted meanwhile is found here or there."""
        yield from (posixpath.join(self.root, name) for name in bundles.members_of(self.root))
        homes = {posixpath.dirname(path) for path in on_disk if path.endswith("/campaign.json")}
        homes |= {posixpath.dirname(posixpath.dirname(path)) for path in on_disk if bundles.is_bundle(path)}
        for home in homes:
            for problem in bundles.bundled_problems(home):
                file = bundles.bundle_file(home, problem)
                try:
                    runs = bundles.contents_of(file).runs
                except OSError as error:
                    raise ReportError(f"Cannot read {self.show(file)}: {error.strerror}.") from None
                for run_id, names in runs.items():
                    if not os.path.exists(posixpath.join(home, run_id, "run.json")):
                        yield from (posixpath.join(home, run_id, name) for name in names)

    def _files(self) -> Iterator[str]:
        """Every file, once. Links to folders are followed last, so that a file keeps its own path if it has one."""
        visited: set[str] = set()
        links = [self.root]
        for link in links:  # grows during the walk
            target = Path(link).resolve()
            if target in Path(self.root).parents:
                self.unread.append(f"{self.show(link)} (a link to a folder above)")
            else:
                yield from self._walk(link, target.as_posix(), visited, links)

    def _walk(self, folder: str, real_path: str, visited: set[str], links: list[str]) -> Iterator[str]:
        if real_path in visited:
            return
        visited.add(real_path)
        try:
            with os.scandir(folder) as found:
                entries = [entry for entry in found if not _is_hidden(entry.name)]
        except OSError as error:
            if isinstance(error, FileNotFoundError) and _in_run_folder(posixpath.join(folder, "")):
                return  # a compacted run
            raise ReportError(f"Cannot read the folder {self.show(folder)}: {error.strerror}.") from None
        for entry in sorted(entries, key=lambda entry: entry.name):
            path = posixpath.join(folder, entry.name)
            if entry.is_symlink() and not os.path.exists(path):
                self.unread.append(f"{self.show(path)} (a link that leads nowhere)")
            elif not entry.is_dir():
                yield path
            elif entry.is_symlink():
                links.append(path)
            else:
                yield from self._walk(path, posixpath.join(real_path, entry.name), visited, links)

    def has(self, path: str) -> bool:
        if os.path.isfile(path):
            return True
        place = _in_run_folder(path)
        return place is not None and place[1] in bundles.members_of(place[0])

    def read(self, path: str) -> bytes:
        try:
            try:
                with open(path, "rb") as file:
                    return file.read()
            except FileNotFoundError:
                if place := _in_run_folder(path):
                    return bundles.read_bundled(*place)
                raise
        except OSError as error:
            raise ReportError(f"Cannot read {self.show(path)}: {error.strerror}.") from None

    def show(self, path: str) -> str:
        return os.path.normpath(os.path.join(self.name, os.path.relpath(path, self.root)))


class ArchiveTree(FileTree):
    """A tar or zip archive, whose logs are held in memory: the files with one of the `suffixes`."""

    def __init__(self, file: Path, name: str, suffixes: tuple[str, ...] = _LOG_SUFFIXES) -> None:
        self.file = file
        self.name = name
        self.stem = archive_stem(file)
        self._suffixes = suffixes
        self._files: dict[str, bytes] = {}
        self.unread = []
        self._bytes_left = _MOST_ARCHIVE_BYTES
        try:
            if zipfile.is_zipfile(file) and not tarfile.is_tarfile(file):
                self._read_zip(file)
            else:
                self._read_tar(file)
        except _CORRUPT as error:
            reason = str(error).partition("\n")[0].rstrip(":")
            raise ReportError(
                f"{name} is damaged, or is neither a folder nor a .tgz or .zip archive ({reason})."
            ) from None
        for path in list(filter(bundles.is_bundle, self._files)):
            self._unbundle(path)
        self.paths = sorted(self._files)

    def _unbundle(self, path: str) -> None:
        stream = io.BytesIO(self._files.pop(path))
        contents = bundles.read_contents(stream, self.show(path))
        for run_id, members in contents.runs.items():
            folder = posixpath.join(posixpath.dirname(posixpath.dirname(path)), run_id)
            if posixpath.join(folder, "run.json") in self._files:
                continue
            with suppress(bundles.DamagedFile):  # the campaign says that the run is missing
                self._files |= {
                    posixpath.join(folder, name): bundles.read_member(stream, contents, member)
                    for name, member in members.items()
                    if name.endswith(self._suffixes)
                }

    def _read_zip(self, file: Path) -> None:
        with zipfile.ZipFile(file) as archive:
            for member in archive.infolist():
                if path := self._path_to_read(member.filename, member.file_size):
                    self._files[path] = archive.read(member)

    def _read_tar(self, file: Path) -> None:
        with tarfile.open(file) as archive:
            for member in archive:
                path = self._path_to_read(member.name, member.size)
                content: IO[bytes] | None = archive.extractfile(member) if path and member.isfile() else None
                if path and content:
                    self._files[path] = content.read()
                elif path and member.islnk() and (target := posixpath.normpath(member.linkname)) in self._files:
                    self._files[path] = self._files[target]
                elif member.issym() and (path or "." not in posixpath.basename(member.name)):
                    self.unread.append(f"{self.show(member.name)} (a link in an archive)")
            # tarfile stops in silence at some kinds of damage; the checksum at the stream's end tells.
            while archive.fileobj and archive.fileobj.read(1 << 20):
                pass

    def _path_to_read(self, member: str, size: int) -> str | None:
        """The member's path, if it is worth reading."""
        path = posixpath.normpath(member.replace("\\", "/"))
        if PureWindowsPath(path).anchor or ".." in path.split("/"):
            raise ReportError(f"{self.name} holds {member!r}, a path that leads outside the archive.")
        if any(map(_is_hidden, path.split("/"))) or bundles.is_copy(path):
            return None
        is_bundle = bundles.is_bundle(path)
        if _is_archive(path) and not is_bundle:
            self.unread.append(f"{self.show(path)} (an archive in an archive: unpack the outer one)")
        if not path.endswith(self._suffixes) and not is_bundle:
            return None
        self._bytes_left -= size
        if self._bytes_left < 0:
            raise ReportError(f"{self.name} holds over {_MOST_ARCHIVE_BYTES >> 30} GB of logs: unpack it first.")
        return path

    def has(self, path: str) -> bool:
        return path in self._files

    def read(self, path: str) -> bytes:
        if path not in self._files:
            raise ReportError(f"Cannot read {self.show(path)}: it is not in the archive.")
        return self._files[path]

    def show(self, path: str) -> str:
        return f"{self.name}:{path}" if path else self.name
