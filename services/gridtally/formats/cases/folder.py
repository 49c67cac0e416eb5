"""Which file of a case's folder is which."""

import re
from pathlib import Path

from gridtally.formats.cases.catalogue import (
    DOCUMENT_FOLDERS,
    LAYOUTS,
    RULES_FILE,
    SIDE_TABLES,
)
from gridtally.formats.cases.markets.grid import NETWORK_FILE
from gridtally.formats.wording import closest, quoted
from gridtally.model.errors import InputError

_TABLE_FILE = re.compile(r"(\w+)(?:\.(?:csv|tsv|txt|xlsx|gz)){1,3}")
_TABLES = (*(layout.name for layout in LAYOUTS), *SIDE_TABLES)
_HOMES = {"xml": "schedules", "edi": "meters"}
_USUAL_NAMES = {name: f"{name}.csv" for name in _TABLES} | {"rules": RULES_FILE}


def find_files(folder: Path) -> tuple[dict[str, Path], list[str]]:
    """The files to read, by their table's name or else their own, and notices about the others."""
    files: dict[str, Path] = {}
    notices = []
    try:
        for path in sorted(folder.iterdir()):
            name = path.name.lower()
            table = found[1] if (found := _TABLE_FILE.fullmatch(name)) else None
            name = NETWORK_FILE if name == f"{NETWORK_FILE}.gz" else name
            if name in (RULES_FILE, NETWORK_FILE) or table in _TABLES:
                if (other := files.setdefault(table or name, path)) != path:
                    raise InputError(
                        f"{other.name} and {path.name} stand for the same file; remove one", folder
                    )
            elif notice := _notice(path):
                notices.append(notice)
    except OSError as error:
        raise InputError(f"cannot be read as a case's folder: {error.strerror}", folder) from None
    return files, notices


def _notice(path: Path) -> str | None:
    name = path.name.lower()
    # Hidden files, and the locks that a spreadsheet keeps while a table is open.
    if name.startswith((".", "~$")):
        return None
    if path.is_dir():
        meant = None if name in DOCUMENT_FOLDERS else closest(name, DOCUMENT_FOLDERS, 0.8)
        return meant and f"{path.parent}: the folder {quoted(path.name)} is ignored; did you mean {meant}/?"
    if home := _HOMES.get(name.removesuffix(".gz").rpartition(".")[2]):
        return f"{path.parent}: {quoted(path.name)} is ignored; move it to {home}/ if it is to count"
    if name.endswith(".m"):
        return f"{path.parent}: {quoted(path.name)} is ignored; name it {NETWORK_FILE} if it is the network"
    stem = name.partition(".")[0]
    words = re.findall(r"[a-z]+", stem)
    meant = closest(stem, _USUAL_NAMES, 0.75) or next(
        (known for known in _USUAL_NAMES if f"_{known}_" in f"_{'_'.join(words)}_"), None
    )
    return meant and f"{path.parent}: {quoted(path.name)} is ignored; did you mean {_USUAL_NAMES[meant]}?"
