"""Finding which of a folder's files each work belongs to."""

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from app.document.work.file import Work
from app.document.work.signature import Signature, probe_of


def match(folder: Path, works: Sequence[Work]) -> tuple[dict[str, list[Work]], list[Work]]:
    """The works by the present name of their file, and those whose file is not there.

    A file that still has its name comes first, so that a copy of a photo does not take the photo's work.
    """
    if not works:
        return {}, []
    files = _Files(folder)
    matched: dict[str, list[Work]] = defaultdict(list)
    moved: list[Work] = []
    for work in works:
        name = next((each.name for each in _signatures(work) if files.fits(each.name, each)), None)
        (matched[name] if name else moved).append(work)
    taken = set(matched)
    new_names: dict[tuple[str, str], str] = {}
    unmatched: list[Work] = []
    for work in moved:
        key = work.summary.original.name, work.summary.original.digest
        name = new_names.get(key) or files.renamed(_signatures(work), taken)
        if name:
            new_names[key] = name
            taken.add(name)
        (matched[name] if name else unmatched).append(work)
    return dict(matched), unmatched


def renamed(folder: Path, signature: Signature) -> Path | None:
    name = _Files(folder).renamed([signature], set())
    return folder / name if name else None


def versions(works: Sequence[Work]) -> list[Work]:
    """Of one photo's works, newest first, those that differ. There are several only if two windows changed it."""
    if len(works) < 2:
        return list(works)
    groups: dict[object, list[Work]] = defaultdict(list)
    for work in works:
        groups[work.summary.digest, work.summary.about.prints].append(work)
    untouched = groups.pop(("", ()), [])
    first, *others = groups.values() or [[]]
    return [
        work._replace(twins=tuple(twin.path for twin in twins if twin.summary.folder == work.summary.folder))
        for work, *twins in (first + untouched, *others)
    ]


def _signatures(work: Work) -> list[Signature]:
    return [each for each in (work.summary.stand_in, work.summary.original) if each]


class _Files:
    def __init__(self, folder: Path) -> None:
        self._status: dict[str, os.stat_result] = {}
        self._by_size: dict[int, list[str]] = defaultdict(list)
        self._probe = cache(lambda name, size: probe_of(folder / name, size))
        self._by_probe: dict[int, dict[str, list[str]]] = {}
        try:
            with os.scandir(folder) as entries:
                self._status = {entry.name: status for entry in entries if (status := _status_of(entry))}
        except OSError:  # A folder may let its files be opened, and not be listed.
            return
        for name in sorted(self._status):
            self._by_size[self._status[name].st_size].append(name)

    def fits(self, name: str, signature: Signature) -> bool:
        status = self._status.get(name)
        if not status or status.st_size != signature.size:
            return False
        return status.st_mtime_ns == signature.modified or self._probe(name, signature.size) == signature.probe

    def renamed(self, signatures: Iterable[Signature], taken: set[str]) -> str | None:
        names = (name for each in signatures for name in self._probes(each.size).get(each.probe, ()))
        return next((name for name in names if name not in taken), None)

    def _probes(self, size: int) -> dict[str, list[str]]:
        """Uncompressed scans may all have one size."""
        if size not in self._by_probe:
            self._by_probe[size] = defaultdict(list)
            for name in self._by_size.get(size, ()):
                self._by_probe[size][self._probe(name, size)].append(name)
        return self._by_probe[size]


def _status_of(entry: os.DirEntry[str]) -> os.stat_result | None:
    try:
        return entry.stat() if entry.is_file() else None
    except OSError:
        return None
