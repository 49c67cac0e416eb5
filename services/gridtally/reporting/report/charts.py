"""Descriptions of charts, as `static/chart.js` draws them. Values are integers of small units."""

from collections.abc import Sequence
from typing import Literal, NotRequired, TypedDict

Values = Sequence[int | None]
# A slot, its text and its rank. Ranks are drawn from 0 upwards, for as long as there is room.
Tick = tuple[float, str, int]
Mark = Literal["bar", "step", "band"]
Colour = Literal["ink", "blue", "teal", "amber", "red", "violet", "grey"]


class Axis(TypedDict):
    """The slots along the bottom of a chart. They are equally wide, unless `edges` is given."""

    labels: NotRequired[list[str]]
    ticks: NotRequired[list[Tick]]
    # The slots before which time jumps.
    breaks: NotRequired[list[int]]
    # For a time axis, each slot's start in UTC.
    starts: NotRequired[list[str]]
    # For an axis of power, where each slot ends, in kW.
    edges: NotRequired[list[int]]


class Series(TypedDict):
    """Bars are stacked. A band reaches from `lows` to `values`."""

    name: str
    mark: Mark
    colour: Colour
    values: Values
    lows: NotRequired[Values]


class Strip(TypedDict):
    """A row of colours under a chart, which puts each slot in a class."""

    name: str
    classes: list[tuple[str, Colour]]
    values: Values


class Chart(TypedDict):
    title: str
    unit: str
    # The decimal places of the unit that one step of a value stands for: 2 for cents.
    places: int
    # An axis, or the name of one that the page shares.
    axis: Axis | str
    series: list[Series]
    strip: NotRequired[Strip]
    # Whether a few extreme values may switch the chart to a scale that is logarithmic far from zero.
    compress: NotRequired[bool]


def named_axis(names: list[str]) -> Axis:
    """A slot for each name. Those that have room stand under the middle of theirs."""
    return {"labels": names, "ticks": [(slot + 0.5, name[:12], 0) for slot, name in enumerate(names)]}


def series(name: str, mark: Mark, colour: Colour, values: Values) -> Series:
    return {"name": name, "mark": mark, "colour": colour, "values": values}


def band(name: str, colour: Colour, lows: Values, highs: Values) -> Series:
    return {"name": name, "mark": "band", "colour": colour, "values": highs, "lows": lows}


def power_chart(title: str, axis: Axis | str, *all_series: Series) -> Chart:
    """From kW. A series of bars that is zero throughout is left out."""
    shown = [each for each in all_series if each["mark"] != "bar" or any(each["values"])]
    return {"title": title, "unit": "MW", "places": 3, "axis": axis, "series": shown}


def price_chart(title: str, axis: Axis | str, currency: str, *all_series: Series) -> Chart:
    """From cents per MWh. A series with no value is left out."""
    shown = [each for each in all_series if any(value is not None for value in each["values"])]
    unit = f"{currency}/MWh"
    return {"title": title, "unit": unit, "places": 2, "axis": axis, "series": shown, "compress": True}
