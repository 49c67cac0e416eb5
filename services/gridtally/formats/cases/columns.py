"""Columns that the tables of a case have in common."""

from dataclasses import replace
from typing import get_args

from gridtally.formats.tables import Choice, Column, Integer, Number, Text, Time
from gridtally.model.groups import Area, Name
from gridtally.model.messages.base import Version
from gridtally.model.periods import PERIOD


def optional(*columns: Column) -> tuple[Column, ...]:
    """Columns that a row may leave out, unless its action needs them."""
    return tuple(replace(column, optional=True) for column in columns)


def name(column: str) -> Text:
    return Text(column, fits=Name)


def choice(column: str, kind: object) -> Choice:
    return Choice(column, words=get_args(kind))


def period(*series: str, regular: bool = True) -> Time:
    return Time("start", series=series, regular=regular, interval=PERIOD)


AT = Time("at", series=())
GROUP = name("group")
AREA = Text("area", fits=Area)
VERSION = Integer("version", fits=Version)
MW = Number("mw", unit="MW")
PRICE = Number("price", unit="/MWh")
