"""Archives of logs that are unpacked and parsed once, and then come from the cache.

Only the indexes' text and the logs' numbers are kept. They are selected, checked and scored anew for every report, so
that no option bears on the cache, and every warning comes again.
"""

import hashlib
import json
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

from ..disk_cache import Arrays, Calculation, results_of, split_rows
from ..errors import ReportError
from .log_table import LogTable
from .logs import parse_log
from .trees import ArchiveTree, archive_stem

_SMALLEST_BYTES = 100_000  # a smaller archive is quick to read
_SECONDS_PER_BYTE = 3e-7
_LOGS = (".dat", ".tdat")


class ArchiveOpener:
    """Opens archives. It prepares these `files` together, so that workers can share them."""

    def __init__(self, files: Iterable[Path]) -> None:
        calculations = {}
        for file in dict.fromkeys(file.resolve() for file in files):
            with suppress(OSError):  # `open` names the cause
                if file.is_file() and (size := file.stat().st_size) >= _SMALLEST_BYTES:
                    digest = _digest(file)
                    call = partial(_parse, file, digest)
                    calculations[file] = Calculation(call, f"parsed archive {digest}", size * _SECONDS_PER_BYTE)
        self._parsed = dict(zip(calculations, results_of(list(calculations.values())), strict=True))

    def open(self, file: Path, name: str) -> ArchiveTree:
        """The archive's files. `name` stands for it in messages."""
        parsed = self._parsed.get(file.resolve())
        return _ParsedArchive(file, name, parsed) if parsed else ArchiveTree(file, name)


class _ParsedArchive(ArchiveTree):
    """It is unpacked only if the text of a log is needed, as to name the damage in it."""

    def __init__(self, file: Path, name: str, parsed: Arrays) -> None:
        listing = json.loads(parsed["listing"].tobytes())
        self.name = name
        self.stem = archive_stem(file)
        self.paths = listing["paths"]
        self.unread = []
        self.file = file.resolve()
        self._digest = listing["digest"]
        self._present = set(self.paths)
        self._files = {path: text.encode("latin-1") for path, text in listing["texts"].items()}
        rows = iter(split_rows(parsed["rows"], parsed["lengths"]))
        self._tables = {
            path: [LogTable(instance, next(rows), *details) for instance, *details in tables]
            for path, tables in listing["logs"].items()
        }

    def __getstate__(self) -> dict[str, Any]:
        """A copy, as for a worker, needs no tables: the runs hold their rows."""
        return {name: value for name, value in vars(self).items() if name != "_unpacked"} | {"_tables": {}}

    def has(self, path: str) -> bool:
        return path in self._present

    def read(self, path: str) -> bytes:
        return self._unpacked.read(path) if self.has(path) and path not in self._files else super().read(path)

    def parsed_log(self, path: str) -> list[LogTable] | None:
        return self._tables.get(path)

    @cached_property
    def _unpacked(self) -> ArchiveTree:
        archive = ArchiveTree(self.file, self.name)
        if _digest(self.file) != self._digest:
            raise ReportError(f"{self.name} changed while it was being read.")
        return archive


def _digest(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _parse(file: Path, digest: str) -> Arrays | None:
    """What a `_ParsedArchive` is made from.

    It is empty for an archive that has to be unpacked for every report, and None for one that cannot be read.
    """
    try:
        archive = ArchiveTree(file, str(file))
        if _digest(file) != digest:
            return None
    except (ReportError, OSError):
        return None
    if archive.unread or any(path.endswith((".npz", "/run.json")) for path in archive.paths):
        return {}
    logs: dict[str, list[LogTable]] = {}
    for path in archive.paths:
        if path.endswith(_LOGS):
            with suppress(ValueError):  # a report that needs this log reads its text, and says what is wrong
                logs[path] = parse_log(archive.text(path))
    listing = {
        "digest": digest,
        "paths": archive.paths,
        "texts": {path: archive.read(path).decode("latin-1") for path in archive.paths if not path.endswith(_LOGS)},
        "logs": {path: [(instance, *details) for instance, _, *details in tables] for path, tables in logs.items()},
    }
    rows = [table.rows for tables in logs.values() for table in tables]
    return {
        "listing": np.frombuffer(json.dumps(listing).encode(), np.uint8),
        "rows": np.concatenate([np.empty((0, 2)), *rows]),
        "lengths": np.array([len(each) for each in rows], dtype=int),
    }
