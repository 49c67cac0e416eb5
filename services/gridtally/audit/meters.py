"""What a group's meters show: feed-in less withdrawal."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

from gridtally.audit.exact import energies_wh
from gridtally.audit.sources import Owner, Sources, owner_of
from gridtally.formats import mscons
from gridtally.formats.mscons.series import LOAD_PROFILE, OBIS_DIRECTIONS
from gridtally.formats.series import Series
from gridtally.formats.series.reading import of_meter
from gridtally.formats.series.vocabulary import PLAIN_VALUES, word_set, words_of
from gridtally.formats.tables.units import is_quantity
from gridtally.formats.tables.unpacking import read_bytes
from gridtally.formats.wording import either, quoted
from gridtally.model.errors import InputError
from gridtally.model.periods import utc_text

# A net meter is signed, and positive into the grid.
_SIGNS = {"feed_in": 1, "withdrawal": -1, "net": 1, "ignore": 0}
_WORDS = {
    "feed_in": word_set("feed feedin infeed injection export generation production einspeisung erzeugung"),
    "withdrawal": word_set("withdrawal offtake import consumption load bezug entnahme verbrauch netzbezug"),
}


@dataclass(frozen=True)
class Register:
    """One direction of one meter, as one file or message gives it."""

    file: Path
    owner: Owner
    # None where a table names no meter.
    meter: str | None
    # Empty in a table, which has one register each way.
    code: str
    direction: str | None
    series: Series
    # For each value of the series. Those of MSCONS and of tables cannot be compared.
    versions: Sequence[int]
    is_mscons: bool = False


@dataclass
class Metered:
    total_wh: dict[datetime, int] = field(default_factory=dict)
    # The periods that each register has a reading for, and their signed sum.
    read: dict[str, set[datetime]] = field(default_factory=dict)
    parts_wh: Counter[str] = field(default_factory=Counter)


def parse_directions(flags: Sequence[str]) -> dict[str, str]:
    """`--direction` by the name that it is for. One without a name is under the empty one."""
    directions = {}
    for flag in flags:
        name, _, word = flag.rpartition("=")
        directions[name] = word.lower().replace("-", "_")
        if directions[name] not in _SIGNS:
            raise InputError(f"--direction takes {either(_SIGNS)}, alone or after NAME=, not {quoted(flag)}")
    return directions


def read_meters(paths: Sequence[Path], sources: Sources, directions: Mapping[str, str]) -> Metered:
    registers = [each for path in paths for each in _read(path, sources)]
    if unused := set(directions) - {""} - {name for each in registers for name in _names(each)}:
        raise InputError(
            f"--direction names {quoted(min(unused))}, which is no meter, register or column here"
        )
    _check_owners(registers, sources)
    mine = {each.meter for each in registers if sources.owns(each.owner)}
    directed = [_directed(each, directions, sources) for each in registers if each.meter in mine]
    metered = Metered()
    for name, readings in _latest(_named([each for each in directed if each], sources), sources).items():
        own = {start: wh for start, (_, wh, register) in readings.items() if sources.owns(register.owner)}
        if own or not readings:
            # A reading that has moved to another group is not missing.
            metered.read[name] = set(readings)
            metered.parts_wh[name] = sum(own.values())
        for start, energy_wh in own.items():
            metered.total_wh[start] = metered.total_wh.get(start, 0) + energy_wh
    return metered


def _check_owners(registers: list[Register], sources: Sources) -> None:
    sources.settle_group((each.owner for each in registers), "readings")
    if others := {each.owner[0] for each in registers if not sources.owns(each.owner)}:
        sources.notices.append(f"the readings of {len(others):,} other group(s) are left out")


def _read(path: Path, sources: Sources) -> Iterator[Register]:
    data = read_bytes(path)
    if mscons.recognises(data):
        file = mscons.read_mscons(data, str(path), sources.options, sources.zone)
        sources.notices += file.notices
        for part in file.parts:
            owner, values = (part.group, None), of_meter(part)
            yield Register(
                path, owner, part.location, part.register, part.direction, values, part.versions(), True
            )
        return
    all_series = sources.table(data, path)
    has_energy = any(is_quantity(series.unit) for series in all_series)
    for series in all_series:
        if has_energy and not is_quantity(series.unit):
            sources.notices.append(
                f"{path}: {quoted(series.name)} is in no unit of active energy, and is left out"
            )
            continue
        labels = series.labels
        parts = [
            text for name, text in labels.items() if name in ("meter", "series") or name.startswith("column ")
        ]
        if parts and labels["column"].casefold() not in PLAIN_VALUES:
            parts.append(labels["column"])
        versions = [series.version or 0] * len(series.values)
        meter, code = " ".join(parts) or None, labels.get("register", "")
        yield Register(path, owner_of(series), meter, code, _shown_direction(series), series, versions)


def _shown_direction(series: Series) -> str | None:
    if obis := LOAD_PROFILE.search(series.name):
        return OBIS_DIRECTIONS[obis[1]]
    words = words_of(series.labels.get("direction") or series.name)
    found = [direction for direction, names in _WORDS.items() if words & names]
    return found[0] if len(found) == 1 else None


def _names(register: Register) -> list[str]:
    """What `--direction` may call it, the most exact first."""
    labels = register.series.labels
    names = (register.series.name, register.code, register.meter, labels.get("meter"), labels.get("column"))
    return [name for name in (*names, register.file.name) if name]


def _directed(register: Register, directions: Mapping[str, str], sources: Sources) -> Register | None:
    series, file = register.series, register.file
    named = next((directions[name] for name in _names(register) if name in directions), None)
    if series.unit and not is_quantity(series.unit) and not named:
        sources.notices.append(f"{file}: {quoted(series.name)} is in {quoted(series.unit)}, and is left out")
        return None
    direction = named or register.direction or directions.get("")
    if direction is None:
        example = quoted(f"{register.code or series.name}=feed_in")
        cause = f"{quoted(series.name)} does not say which way its energy flows"
        hint = f"give --direction withdrawal or feed_in for all such, or --direction {example} for this one"
        raise InputError(f"{cause}; {hint}", file)
    return None if direction == "ignore" else replace(register, direction=direction)


def _named(registers: list[Register], sources: Sources) -> Iterator[tuple[str, Register]]:
    """Tables that name no meter are of one meter where they continue each other, and else of several."""
    nameless: dict[str, list[Register]] = {}
    for each in registers:
        name = " ".join(filter(None, (each.meter or each.series.labels["column"], each.code)))
        if each.meter is None:
            earlier = nameless.setdefault(name, [])
            if rival := next((other for other in earlier if _disagree(other, each)), None):
                sources.notices.append(
                    f"{each.file}: names no meter, and is added to {rival.file} as another"
                )
                name += f" in {each.file}"
            else:
                earlier.append(each)
        yield f"{name} ({each.direction})", each


def _disagree(one: Register, other: Register) -> bool:
    if (one.direction, one.series.version) != (other.direction, other.series.version):
        return False
    return any(one.series.values.get(start, value) != value for start, value in other.series.values.items())


def _latest(
    registers: Iterator[tuple[str, Register]], sources: Sources
) -> dict[str, dict[datetime, tuple[int, int, Register]]]:
    """For each name and period, the version that stands, its signed Wh and where it is from."""
    standing: dict[str, dict[datetime, tuple[int, int, Register]]] = {}
    for name, register in registers:
        held = standing.setdefault(name, {})
        versions = dict(zip(register.series.values, register.versions, strict=True))
        for start, energy_wh in energies_wh(register.series, register.file, sources.notices).items():
            if energy_wh < 0 and register.direction != "net":
                cause = f"{quoted(register.series.name)} is negative at {utc_text(start)}"
                flag = quoted(f"{register.series.name}=net")
                hint = f"if it is positive into the grid, give --direction {flag}"
                raise InputError(f"{cause}; {hint}", register.file)
            new = (versions[start], _SIGNS[str(register.direction)] * energy_wh, register)
            version, held_wh, source = held.setdefault(start, new)
            is_tied = version == new[0] and not (register.is_mscons and source.file == register.file)
            if held_wh != new[1] and (is_tied or source.is_mscons != register.is_mscons):
                cause = f"{quoted(name)} at {utc_text(start)} has another value in {source.file}"
                raise InputError(f"{cause}, and no version tells which counts", register.file)
            if new[0] >= version:
                held[start] = new
    return standing
