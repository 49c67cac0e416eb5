"""What the readers of a check share: how to read, whose figures are wanted, and the notices."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from zoneinfo import ZoneInfo

from gridtally.formats.series import Series
from gridtally.formats.series.tabular import table_series
from gridtally.formats.tables import Heading, ReadOptions, open_sheet
from gridtally.formats.wording import either, quoted
from gridtally.model.errors import InputError
from gridtally.model.groups import group_id

# A group's code and area, each where a file names it.
Owner = tuple[str | None, str | None]


@dataclass
class Sources:
    zone: ZoneInfo
    options: ReadOptions
    # The group, as CODE or CODE@Area. If the user names none, the first files that name one settle it.
    group: str | None = None
    notices: list[str] = field(default_factory=list)

    def table(self, data: bytes, path: Path, wanted: Callable[[Heading], bool] | None = None) -> list[Series]:
        sheet = open_sheet(data, path, options=self.options)
        series = table_series(sheet, self.zone, self.options, wanted)
        self.notices += sheet.notices
        return series

    def settle_group(self, owners: Iterable[Owner], what: str) -> None:
        named = [owner for owner in dict.fromkeys(owners) if owner[0]]
        fitting = [owner for owner in named if self.owns(owner)]
        if named and not fitting:
            raise InputError(f"the {what} are of {_names(named)}, and none is of {quoted(self.group)}")
        codes, areas = {code for code, _ in fitting}, {area for _, area in fitting if area}
        if len(codes) > 1 or len(areas) > 1:
            raise InputError(f"the {what} are of several groups; give --group {_names(fitting)}")
        if fitting:
            code = str(codes.pop())
            self.group = group_id(code, areas.pop()) if areas else self.group or code

    def owns(self, owner: Owner) -> bool:
        code, area = owner
        if code is None or self.group in (None, code):
            return True
        return self.group == group_id(code, area) if area else str(self.group).rpartition("@")[0] == code


def owner_of(series: Series) -> Owner:
    return series.labels.get("group"), series.labels.get("area")


def _names(owners: list[Owner], most: int = 6) -> str:
    names = [quoted(group_id(code, area) if code and area else code) for code, area in owners[:most]]
    return either(names + ["another"] * (len(owners) > most))
