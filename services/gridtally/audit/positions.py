"""A group's position from its own schedules: what it sold, less what it bought, and activated energy."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path

from gridtally.audit.exact import energies_wh
from gridtally.audit.sources import Owner, Sources, owner_of
from gridtally.formats import schedules
from gridtally.formats.series import Series
from gridtally.formats.series.layout import unit_of
from gridtally.formats.series.vocabulary import word_set, words_of
from gridtally.formats.tables import Heading
from gridtally.formats.tables.units import is_quantity
from gridtally.formats.tables.unpacking import read_bytes
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError
from gridtally.model.periods import day_of, periods_of, utc_text

_KINDS = {
    "sell": word_set("sell sale sales sold verkauf"),
    "buy": word_set("buy purchase purchases bought kauf einkauf"),
    "production": word_set("production generation erzeugung produktion"),
    "consumption": word_set("consumption verbrauch"),
    "up": word_set("up"),
    "down": word_set("down"),
    "activation": word_set("activation activated redispatch abruf"),
}
_ACTIVATIONS = ("up", "down", "activation")
# Forecasts do not enter the position.
_SIGNS = {"sell": 1, "buy": -1, "up": 1, "down": -1, "activation": 1, "production": 0, "consumption": 0}


@dataclass(frozen=True)
class Planned:
    """One series of one version, over one day."""

    file: Path
    owner: Owner
    day: date
    version: int | None
    kind: str
    # Tells it from the other series of its version.
    name: str
    # How the report names it.
    label: str
    energy_wh: dict[datetime, int]


@dataclass
class Position:
    # Each period that a schedule names, with its position.
    total_wh: dict[datetime, int] = field(default_factory=dict)
    # What each series adds to the position over all days.
    parts_wh: Counter[str] = field(default_factory=Counter)
    versions: dict[date, int | None] = field(default_factory=dict)
    kinds: set[str] = field(default_factory=set)


def read_position(paths: Sequence[Path], sources: Sources) -> Position:
    planned = [each for path in paths for each in _read(path, sources)]
    sources.settle_group((each.owner for each in planned), "schedules")
    position = Position()
    for each in _standing([each for each in planned if sources.owns(each.owner)], sources):
        if each.kind not in _ACTIVATIONS or each.version is not None:
            position.versions[each.day] = each.version
        if any(each.energy_wh.values()):
            position.kinds.add(each.kind)
        for start, energy_wh in each.energy_wh.items():
            signed_wh = _SIGNS[each.kind] * (abs(energy_wh) if each.kind == "down" else energy_wh)
            position.total_wh[start] = position.total_wh.get(start, 0) + signed_wh
            if signed_wh:
                position.parts_wh[each.label] += signed_wh
    return position


def _standing(planned: list[Planned], sources: Sources) -> Iterator[Planned]:
    """A day's highest version replaces the others whole. Series without a version add to it."""
    latest: dict[date, int] = {}
    for each in planned:
        if each.version is not None:
            latest[each.day] = max(each.version, latest.get(each.day, each.version))
    first_files: dict[date, Path] = {}
    versions: dict[tuple[date, Path], dict[str, dict[datetime, int]]] = defaultdict(dict)
    seen: dict[tuple[str, datetime], tuple[Path, int]] = {}
    for each in planned:
        if each.version is None:
            if each.day in latest and each.kind not in _ACTIVATIONS:
                text = f"{quoted(each.name)} has no version, and is added to version {latest[each.day]}"
                sources.notices.append(f"{each.file}: on {each.day}, {text}")
            yield _unseen(each, seen)
        elif each.version == latest[each.day]:
            versions[each.day, each.file][each.name] = each.energy_wh
            if first_files.setdefault(each.day, each.file) == each.file:
                yield each
    for (day, file), series in versions.items():
        if series != versions[day, first_files[day]]:
            cause = (
                f"version {latest[day]} of {day} is also in {first_files[day]}, with other series or values"
            )
            raise InputError(f"{cause}; give only the one that counts", file)


def _unseen(series: Planned, seen: dict[tuple[str, datetime], tuple[Path, int]]) -> Planned:
    """Less what another file has given already."""
    for start, energy_wh in list(series.energy_wh.items()):
        file, earlier_wh = seen.setdefault((series.name, start), (series.file, energy_wh))
        if earlier_wh != energy_wh:
            cause = f"{quoted(series.name)} at {utc_text(start)} has another value in {file}"
            raise InputError(f"{cause}; add a column version, or give only the file that counts", series.file)
        if file != series.file:
            del series.energy_wh[start]
    return series


def _read(path: Path, sources: Sources) -> Iterator[Planned]:
    data = read_bytes(path)
    if schedules.recognises(data):
        yield from _of_document(data, path, sources)
        return
    all_series = sources.table(data, path, _may_be_energy)
    if not all_series:
        raise InputError("no column holds power or energy; name its unit in the header, as [MW]", path)
    for series in all_series:
        kind = _kind(series, path)
        if lacking := sum(value is None for value in series.values.values()):
            sources.notices.append(
                f"{path}: {quoted(series.name)} lacks {lacking:,} value(s), which add nothing"
            )
        days: dict[date, dict[datetime, int]] = defaultdict(dict)
        for start, energy_wh in energies_wh(series, path, sources.notices).items():
            if energy_wh < 0 and kind in ("buy", "sell", "up"):
                cause = f"{quoted(series.name)} is negative at {utc_text(start)}"
                raise InputError(f"{cause}; give each direction a series of its own", path)
            days[day_of(start, sources.zone)][start] = energy_wh
        label = series.name.removeprefix(series.labels.get("group", "")).strip()
        for day, values in days.items():
            yield Planned(path, owner_of(series), day, series.version, kind, series.name, label, values)


def _may_be_energy(heading: Heading) -> bool:
    if unit := unit_of(heading):
        return is_quantity(unit)
    return not words_of(heading.text) & {"amount", "price", "preis"}


def _kind(series: Series, path: Path) -> str:
    for label in ("series", "direction", "column"):
        words = words_of(series.labels.get(label, ""))
        kinds = [kind for kind, names in _KINDS.items() if words & names]
        if kinds and kinds[:2] not in (["sell", "buy"], ["up", "down"]):
            return kinds[0]
    cause = (
        f"{quoted(series.name)} is of no known kind; name it buy, sell, production, consumption or "
        "activation, in its heading or in a column series"
    )
    raise InputError(cause, path)


def _of_document(data: bytes, path: Path, sources: Sources) -> Iterator[Planned]:
    document = schedules.read_schedule(data, str(path))
    command = schedules.schedule_command(document, "check", sources.zone)
    starts = list(periods_of(command.day, sources.zone))
    if command.document and (fault := command.document.fault):
        raise InputError(f"{fault.detail} ({fault.code})", path)
    if not {start for series in document.series for start in series.starts} <= set(starts):
        raise InputError(f"its values reach beyond the day {command.day} in {sources.zone} (A04)", path)
    sources.notices += document.notices
    owner, day, version = (command.group, command.area), command.day, command.schedule_version
    # A schedule with no series still says that the day's position is zero.
    yield Planned(path, owner, day, version, "production", "", "", dict.fromkeys(starts, 0))
    for sent, series in zip(document.series, command.series, strict=True):
        if any(mw < 0 for mw in series.mw):
            raise InputError(f"the series {quoted(sent.id)} has a negative value (A46)", path, sent.line)
        values = Series(sent.id, "MW", dict(zip(starts, series.mw, strict=True)))
        area = "" if series.counterparty_area in (None, command.area) else f" in {series.counterparty_area}"
        label = f"{series.kind} {series.counterparty}{area}"
        yield Planned(
            path, owner, day, version, series.kind, sent.id, label, energies_wh(values, path, sources.notices)
        )
