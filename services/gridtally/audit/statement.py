"""The TSO's own figures for a group, and why they differ from ours."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from gridtally.audit.bill import Line
from gridtally.audit.exact import energies_wh, prices_cents, whole
from gridtally.audit.sources import Sources, owner_of
from gridtally.formats.series import Series
from gridtally.formats.series.vocabulary import word_set, words_of
from gridtally.formats.tables.unpacking import read_bytes
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError
from gridtally.model.periods import utc_text
from gridtally.model.units import amount_cents, divide

# In the order in which a heading is tried: `imbalance price` is a price.
_FIGURES = {
    "price": word_set("price preis rebap ausgleichsenergiepreis"),
    "amount": word_set("amount betrag"),
    "metered": word_set("metered gemessen messwert"),
    "position": word_set("position fahrplan fahrplansaldo"),
    "imbalance": word_set("imbalance ausgleichsenergie bilanzabweichung"),
}
_KWH = 1000

# A period's figures by name, in Wh and cents.
Stated = dict[str, int]


@dataclass(frozen=True)
class Difference:
    start: datetime
    ours: Line | None
    theirs: Stated
    # Any of `missing`, `reading`, `position`, `imbalance`, `price`, `rounding` and `amount`.
    causes: tuple[str, ...]

    @property
    def amount_cents(self) -> int | None:
        """What the TSO pays the group beyond our figure. A period that one side lacks counts in full."""
        if self.theirs and "amount" not in self.theirs:
            return None
        return self.theirs.get("amount", 0) - ((self.ours and self.ours.amount_cents) or 0)


def read_statement(paths: Sequence[Path], sources: Sources) -> dict[datetime, Stated]:
    stated: dict[datetime, Stated] = {}
    for path in paths:
        all_series = sources.table(read_bytes(path), path)
        sources.settle_group(map(owner_of, all_series), f"figures in {path}")
        figures = [(_figure(each), each) for each in all_series if sources.owns(owner_of(each))]
        if not {"amount", "imbalance"} & {name for name, _ in figures}:
            raise InputError("the TSO's figures need a column amount or imbalance_mwh", path)
        for name, series in figures:
            if name is None:
                sources.notices.append(
                    f"{path}: the column {quoted(series.labels['column'])} is not compared"
                )
                continue
            for start, value in _values(name, series, path, sources.notices).items():
                if stated.setdefault(start, {}).setdefault(name, value) != value:
                    raise InputError(f"the {name} at {utc_text(start)} is given twice, and differs", path)
    return stated


def _figure(series: Series) -> str | None:
    words = words_of(f"{series.labels['column']} {series.labels.get('series', '')}")
    return next((name for name, names in _FIGURES.items() if words & names), None)


def _values(name: str, series: Series, path: Path, notices: list[str]) -> dict[datetime, int]:
    if name == "amount":
        return {start: whole(value, 2) for start, value in series.values.items() if value is not None}
    return (prices_cents if name == "price" else energies_wh)(series, path, notices)


def differences(lines: Sequence[Line], stated: Mapping[datetime, Stated]) -> Iterator[Difference]:
    ours = {line.start: line for line in lines}
    # A TSO that gives only whole kWh has rounded them.
    energies = [figures.get(name, 0) for figures in stated.values() for name in ("metered", "imbalance")]
    step_wh = _KWH if all(energy_wh % _KWH == 0 for energy_wh in energies) else 1
    for start in sorted(ours.keys() | stated.keys()):
        line, theirs = ours.get(start), stated.get(start, {})
        if line and theirs:
            causes = tuple(_causes(line, theirs, step_wh))
        else:
            # Either side may leave out a period in which there is nothing to bill.
            is_empty = not (line.imbalance_wh if line else theirs.get("amount") or theirs.get("imbalance"))
            causes = () if is_empty else ("missing",)
        if causes:
            yield Difference(start, line, theirs, causes)


def _causes(line: Line, theirs: Stated, step_wh: int) -> list[str]:
    own = {"metered": line.metered_wh, "position": line.position_wh, "imbalance": line.imbalance_wh}
    gaps = {name: theirs[name] - own_wh for name, own_wh in own.items() if name in theirs}
    # Any two of the three give the third.
    if len(gaps) == 2:
        gaps.setdefault("imbalance", gaps.get("metered", 0) - gaps.get("position", 0))
        gaps.setdefault("metered", gaps["imbalance"] + gaps.get("position", 0))
        gaps.setdefault("position", gaps["metered"] - gaps["imbalance"])
    causes = [
        cause
        for name, cause in (("metered", "reading"), ("position", "position"))
        if 2 * abs(gaps.get(name, 0)) > step_wh
    ]
    if not causes and abs(gaps.get("imbalance", 0)) > (
        step_wh if len(gaps) > 1 and step_wh > 1 else step_wh // 2
    ):
        causes.append("imbalance")
    if line.price_cents is not None and theirs.get("price", line.price_cents) != line.price_cents:
        causes.append("price")
    if line.price_cents is not None and "amount" in theirs:
        causes += _amount_causes(line, theirs, gaps, step_wh, bool(causes))
    if not causes and any(gaps.values()):
        causes.append("rounding")
    if "price" in line.missing or (line.missing and causes and causes != ["rounding"]):
        causes.insert(0, "missing")
    return causes


def _amount_causes(
    line: Line, theirs: Stated, gaps: dict[str, int], step_wh: int, explained: bool
) -> list[str]:
    """Whether the TSO's amount follows from its own figures, with ours for those that it does not give."""
    energy_wh = line.imbalance_wh + gaps.get("imbalance", gaps.get("metered", 0) - gaps.get("position", 0))
    price_cents = theirs.get("price", line.price_cents or 0)
    slack_cents = 1 + (divide(abs(price_cents) * step_wh, 2_000_000) if gaps else 0)
    if abs(theirs["amount"] - amount_cents(energy_wh, price_cents)) <= slack_cents:
        return [] if explained or theirs["amount"] == line.amount_cents else ["rounding"]
    if "imbalance" in gaps:
        return ["amount" if "price" in theirs else "price"]
    return ["imbalance" if "price" in theirs else "amount"]
