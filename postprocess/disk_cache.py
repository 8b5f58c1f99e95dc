"""Arrays that are slow to make, kept in the user's cache folder from one report to the next.

An entry is named by a digest of all that it was made from, and of the code that made it. So none is ever stale: other
data, or other code, ask for another entry. Whatever goes wrong with an entry, it is only made again.
"""

import hashlib
import io
import operator
import os
import platform
import re
import tempfile
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import platformdirs

from .cocopp_bridge import modules
from .workers import shared_out

Arrays = dict[str, np.ndarray]

FORMAT_VERSION = 1
_HEADER = f"bbob-emo report cache, format version {FORMAT_VERSION}\n".encode()  # then a checksum, then an .npz file
_OUR_FILES = re.compile(r"[0-9a-f]{64}\w*\.bbob-emo-cache")
_SUFFIX = ".bbob-emo-cache"
_MOST_BYTES = 500_000_000
_MOST_FILES = 1000
_SHORTEST_SECONDS = 0.01  # quicker work is not worth a file


class Calculation(NamedTuple):
    """A call that gives arrays, or None where there is nothing to keep.

    `inputs` is a digest of the function's name and of all that its result depends on. `seconds` is a guess of its time.
    """

    call: Callable[[], Arrays | None]
    inputs: str
    seconds: float


def calculation_on(function: Callable[..., Arrays], arrays: Sequence[np.ndarray], seconds: float) -> Calculation:
    """The call of a function that depends on nothing but these arguments."""
    digest = hashlib.sha256(f"{function.__module__}.{function.__qualname__}".encode())
    for array in arrays:
        digest.update(f"{array.dtype.str}{array.shape}".encode())
        digest.update(array.tobytes())
    return Calculation(partial(function, *arrays), digest.hexdigest(), seconds)


def results_of(calculations: Sequence[Calculation]) -> list[Arrays | None]:
    """Take each result from the cache. Make those that it lacks, with the workers if there are any, and keep them."""
    files = [_file_for(calculation) for calculation in calculations]
    results = [_load(file) if file else None for file in files]
    missing = [place for place, result in enumerate(results) if result is None]
    calls = [calculations[place].call for place in missing]
    seconds = sum(calculations[place].seconds for place in missing)
    with shared_out(_calling, calls, seconds) as from_workers:
        for place, call, result in zip(missing, calls, from_workers, strict=True):
            results[place] = arrays = call() if result is None else result
            if arrays is not None and (file := files[place]):
                _store(file, arrays)
    if any(files[place] for place in missing):
        _trim()
    return results


def result_of(calculation: Calculation) -> Arrays:
    """Like `results_of` for one calculation that always gives arrays, but without the workers."""
    file = _file_for(calculation)
    if file and (kept := _load(file)) is not None:
        return kept
    arrays = calculation.call()
    assert arrays is not None
    if file:
        _store(file, arrays)
        _trim()
    return arrays


def folder() -> Path | None:
    """Where the cache is, or None if it is switched off."""
    named = os.environ.get("BBOB_EMO_REPORT_CACHE")
    if not named:
        return platformdirs.user_cache_path("bbob-emo") / "reports"
    return None if named.lower() == "off" else Path(os.path.expanduser(named))


def split_rows(rows: np.ndarray, lengths: np.ndarray) -> list[np.ndarray]:
    """Undo `np.concatenate`, given the lengths of the parts. Many small arrays are kept as one."""
    ends = np.cumsum(lengths)
    return [rows[start:end] for start, end in zip((ends - lengths).tolist(), ends.tolist(), strict=True)]


def _calling() -> AbstractContextManager[Callable[[Callable[[], Arrays | None]], Arrays | None]]:
    """A worker needs no setting up: each of its items is a call."""
    return nullcontext(operator.call)


def _file_for(calculation: Calculation) -> Path | None:
    if calculation.seconds < _SHORTEST_SECONDS or (home := folder()) is None:
        return None
    return home / (hashlib.sha256(_code_digest() + calculation.inputs.encode()).hexdigest() + _SUFFIX)


def _source_digest(package: Path) -> bytes:
    return b"".join(hashlib.sha256(file.read_bytes()).digest() for file in sorted(package.rglob("*.py")))


_OWN_SOURCE = _source_digest(Path(__file__).parent)  # read on import, as a notebook may outlive an upgrade


@cache
def _code_digest() -> bytes:
    """It changes with any line of this package or of cocopp, and with numpy, Python and the kind of machine."""
    digest = hashlib.sha256(f"{np.__version__} {platform.python_version()} {platform.machine()}".encode())
    digest.update(_OWN_SOURCE + _source_digest(modules.folder()))
    # The last bit of a level decides which targets it counts for, and processors that share a disk may round it apart.
    digest.update(np.array([np.power(10, level / 10) for level in range(-100, 100)]).tobytes())
    return digest.digest()


def _checksum(file: Path, content: bytes) -> bytes:
    """It covers the name too, so that an entry counts under no other."""
    digest = hashlib.sha256(file.name.encode())
    digest.update(content)
    return digest.digest()


def _load(file: Path) -> Arrays | None:
    try:
        if not file.is_file() or (hasattr(os, "geteuid") and file.stat().st_uid != os.geteuid()):
            return None
        with file.open("rb") as stream:
            header = stream.read(len(_HEADER))
            checksum = stream.read(hashlib.sha256().digest_size)
            content = stream.read()
        if header != _HEADER or checksum != _checksum(file, content):
            return None
        with np.load(io.BytesIO(content), allow_pickle=False) as stored:
            arrays = dict(stored)
    except (OSError, ValueError):
        return None
    with suppress(OSError):
        os.utime(file)  # `_trim` keeps what was used last
    return arrays


def _store(file: Path, arrays: Arrays) -> None:
    """Write the entry whole or not at all, as other reports may be reading."""
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)  # type: ignore[arg-type]
    content = buffer.getvalue()
    if len(content) > _MOST_BYTES:
        return
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        descriptor, unfinished = tempfile.mkstemp(_SUFFIX, file.stem, file.parent)
        try:
            with open(descriptor, "wb") as stream:
                stream.writelines([_HEADER, _checksum(file, content), content])
            os.replace(unfinished, file)
        finally:
            Path(unfinished).unlink(missing_ok=True)


def _trim() -> None:
    """Remove the entries that were used longest ago, until the cache is within its limits. Other files stay."""
    home = folder()
    if home is None:
        return
    with suppress(OSError):
        ours = {file: file.stat() for file in home.iterdir() if _OUR_FILES.fullmatch(file.name)}
        size = 0
        for number, file in enumerate(sorted(ours, key=lambda file: -ours[file].st_mtime), start=1):
            size += ours[file].st_size
            if size > _MOST_BYTES or number > _MOST_FILES:
                file.unlink(missing_ok=True)
