"""Tells a table's figures from its labels. A wide table has a column for each series, a long one labels."""

import re
from collections import Counter
from dataclasses import dataclass

from gridtally.formats.series import vocabulary
from gridtally.formats.series.cells import clock_seconds, content_of, texts_of
from gridtally.formats.series.timing import Timing
from gridtally.formats.tables import Heading, Sheet
from gridtally.formats.tables.units import is_unit
from gridtally.formats.wording import quoted

_SMARD = re.compile(
    r"\s*\b(?:(?:original|berechnete )aufl\S+sungen|(?:original|calculated) resolutions)$", re.I
)
_GERMAN = vocabulary.word_set("datum uhrzeit zeitzone zeitstempel von bis anfang")
_FIGURES = vocabulary.PLAIN_VALUES | {"price", "preis"}


@dataclass(frozen=True)
class Layout:
    figures: list[int]
    # By name, in the order in which they make up a series' name.
    labels: dict[str, int]
    unit_position: int | None


def find_layout(sheet: Sheet, timing: Timing) -> Layout:
    figures, others, labels, unit_position = [], [], {}, None
    for position, heading in enumerate(sheet.headings):
        if position in timing.taken:
            continue
        content = content_of(sheet, position)
        label = next((name for name, words in vocabulary.LABELS.items() if heading.name in words), None)
        if heading.name in vocabulary.UNITS:
            unit_position = position
        elif label and label not in labels and not unit_of(heading):
            labels[label] = position
        elif unit_of(heading) or heading.name in _FIGURES or (content == "number" and _is_named(heading)):
            figures.append(position)
        elif content != "nothing":
            others.append(position)
    if not figures:
        raise sheet.error("no column with a name holds numbers", None, None)

    labels = {name: labels[name] for name in vocabulary.LABELS if name in labels}
    texts = [position for position in others if content_of(sheet, position) == "text"]
    for position in _telling_columns(sheet, timing, list(labels.values()), texts):
        labels[f"column {position + 1}"] = position
    for position in others:
        if position not in labels.values():
            sheet.notice(f"the column {quoted(sheet.label(position))} holds no series, and is ignored", None)
    return Layout(figures, labels, unit_position)


def _is_named(heading: Heading) -> bool:
    return bool(heading.name) and heading.name not in vocabulary.COUNTERS


def _telling_columns(sheet: Sheet, timing: Timing, labels: list[int], texts: list[int]) -> list[int]:
    """Other text counts as a label only where times would repeat without it. A status or a note does not."""
    clocks = texts_of(sheet, timing.clock_position)

    def repeats(more: list[int]) -> int:
        columns = (sheet.columns[position] for position in (*timing.positions, *labels, *more))
        counts = Counter(zip(clocks, *columns, strict=True))
        # The hour from 02:00 may come twice of itself.
        return sum(
            count - 1
            for (clock, *_), count in counts.items()
            if count > 1 and (count > 2 or not 7200 <= (clock_seconds(str(clock)) or 0) <= 10800)
        )

    chosen: list[int] = []
    candidates = sorted(texts, key=lambda position: len(set(sheet.columns[position])))[:8]
    while candidates and (left := repeats(chosen)):
        best = min(candidates, key=lambda position: repeats([*chosen, position]))
        if repeats([*chosen, best]) == left or len(set(sheet.columns[best])) == len(clocks):
            break
        chosen.append(best)
        candidates.remove(best)
    return chosen


def apply_customs(sheet: Sheet) -> None:
    """What a publisher means by `9.737` and `9,737`, for a file in which no other number tells."""
    words = vocabulary.words_of(" ".join(heading.text for heading in sheet.headings))
    german = bool(words & _GERMAN)
    names = [heading.name for heading in sheet.headings]
    is_smard = any(_SMARD.search(heading.text) for heading in sheet.headings) or (
        names[:3] in (["datum", "anfang", "ende"], ["date", "start", "end"])
        and all(heading.unit == "MWh" for heading in sheet.headings[3:])
        and sheet.separator == ";"
    )
    if is_smard:
        sheet.customs = dict.fromkeys(".,", "comma" if german else "point")
    elif german:
        sheet.customs = {",": "comma"}


def unit_of(heading: Heading) -> str | None:
    return next((each for each in (heading.unit, heading.name) if each and is_unit(each)), None)


def title_of(heading: Heading) -> str:
    """The heading as it is written, less its unit."""
    text = _SMARD.sub("", heading.text)
    if heading.unit and is_unit(heading.unit):
        unit = re.escape(heading.unit)
        text = re.sub(rf"[\[(]\s*{unit}\s*[\])]|(?i:[ _]in)?[ _]{unit}$", " ", text)
    return " ".join(text.split()).strip("_ ")
