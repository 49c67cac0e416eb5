"""No change may stop an older message or log from reading."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

import pytest
from pydantic import Field, create_model

from gridtally.model.messages import Command, Event, TradeExecuted
from gridtally.model.messages.base import Part
from gridtally.model.periods import GivenDay, GivenInstant, Instant
from tests.support import ROOT
from tools.contracts import baseline, files
from tools.contracts.__main__ import main
from tools.contracts.compatibility import narrowings
from tools.contracts.schemas import reading_schema


class Tree(Part):
    branches: list["Tree"]


def part(name="Row", **fields):
    return create_model(name, __base__=Part, **fields)


def limited(kind, **limits):
    return Annotated[kind, Field(**limits)]


def faults(old, new, base):
    """Compare two messages that differ in the field `x`. None stands for no such field."""
    models = [
        create_model("M", __base__=base, **({} if each is None else {"x": each})) for each in (old, new)
    ]
    return narrowings(*map(reading_schema, models), "M")


BREAKING = {
    "removed field": (int, None, "M.x: was removed"),
    "new required field": (None, int, "M.x: is newly required"),
    "lost default": ((int, 0), int, "M.x: is newly required"),
    "changed default": ((int, 0), (int, 1), "M.x: its default changed from 0 to 1"),
    "removed enum value": (Literal["a", "b"], Literal["a"], "M.x: no longer takes 'b'"),
    "optional enum": (Literal["a", "b"] | None, Literal["b", "c"] | None, "M.x: no longer takes 'a'"),
    "text to enum": (str, Literal["a", "b"], "M.x: now takes only"),
    "other type": (int, str, "M.x: no longer takes integer"),
    "number to integer": (float, int, "M.x: no longer takes number"),
    "no more null": (int | None, int, "M.x: no longer takes null"),
    "new bound": (int, limited(int, ge=0), "M.x: has a new minimum"),
    "higher minimum": (limited(int, ge=0), limited(int, ge=1), "M.x: its minimum changed"),
    "lower maximum": (limited(int, le=9), limited(int, le=8), "M.x: its maximum changed"),
    "bound made exclusive": (limited(int, ge=0), limited(int, gt=0), "M.x: has a new exclusiveMinimum"),
    "shorter text": (limited(str, max_length=9), limited(str, max_length=8), "M.x: its maxLength changed"),
    "other pattern": (limited(str, pattern="a"), limited(str, pattern="b"), "M.x: its pattern changed"),
    "decimal bound": (limited(Decimal, le=9), limited(Decimal, le=8), "M.x: its maximum changed"),
    "fewer places": (
        limited(Decimal, decimal_places=3),
        limited(Decimal, decimal_places=2),
        "x-decimal-places",
    ),
    "day to instant": (date, Instant, "M.x: its format changed"),
    "bounded day": (date, GivenDay, "M.x: has a new formatMinimum"),
    "bounded instant": (Instant, GivenInstant, "M.x: has a new formatMinimum"),
    "list item": (list[int | None], list[int], "M.x[]: no longer takes null"),
    "no more empty list": (list[int], limited(list[int], min_length=1), "M.x: has a new minItems"),
    "tuple place": (tuple[int, int], tuple[int, str], "M.x[]: no longer takes integer"),
    "longer tuple": (tuple[int, int], tuple[int, int, int], "M.x: its minItems changed"),
    "mapping value": (dict[str, int], dict[str, bool], "M.x.*: no longer takes integer"),
    "field of a part": (list[part(a=int, b=int)], list[part(a=int)], "M.x[].b: was removed"),
}
HARMLESS = {
    "new field with a default": (None, (int, 0)),
    "gained default": (int, (int, 0)),
    "new enum value": (Literal["a"], Literal["a", "b"]),
    "enum to text": (Literal["a", "b"], str),
    "null allowed": (int, int | None),
    "wider bounds": (limited(int, ge=1, le=8), limited(int, ge=0, le=9)),
    "bound dropped": (GivenInstant, Instant),
    "new description": (int, limited(int, description="Words")),
    "renamed part": (part("Old", a=int), part("New", a=int)),
    "part that holds itself": (Tree, Tree | None),
    "default part with a new field": (
        (old := part(a=(int, 1)), old()),
        (new := part(a=(int, 1), b=(int, 2)), new()),
    ),
}


def test_this_release_reads_all_that_the_baseline_allowed():
    assert list(baseline.breaks(baseline.frozen(ROOT), baseline.current())) == []


@pytest.mark.parametrize("change", BREAKING)
@pytest.mark.parametrize("base", [Command, Event])
def test_breaking_change_is_named(change, base):
    old, new, fault = BREAKING[change]
    assert fault in "\n".join(faults(old, new, base))


@pytest.mark.parametrize("change", HARMLESS)
@pytest.mark.parametrize("base", [Command, Event])
def test_harmless_change_passes(change, base):
    assert faults(*HARMLESS[change], base) == []


def test_removed_type_is_named():
    now = baseline.current()
    del now["messages"]["CancelOrder"]
    assert list(baseline.breaks(baseline.current(), now)) == ["CancelOrder: was removed"]


@pytest.mark.parametrize(
    ("target", "value", "fault"),
    [
        ("model.messages.OrderPlaced.channel", "public", "intraday.events: no longer carries OrderPlaced"),
        ("model.messages.TradeExecuted.channel", "deals", "intraday.trades: was removed"),
        ("metering.service.Metering.partitioned", False, "metering.results: is no longer partitioned"),
    ],
)
def test_moved_topic_is_named(monkeypatch, target, value, fault):
    before = baseline.current()
    monkeypatch.setattr(f"gridtally.{target}", value)
    assert f"topic {fault}" in baseline.breaks(before, baseline.current())


@pytest.mark.parametrize("arguments", [[], ["--freeze"]])
def test_breaking_change_is_neither_written_nor_frozen(tmp_path, monkeypatch, capsys, arguments):
    assert main(["--freeze"], tmp_path) == 0
    before = baseline.frozen(tmp_path)
    with monkeypatch.context() as patch:
        patch.setattr(TradeExecuted, "channel", "deals")
        assert main(arguments, tmp_path) == 1
    assert "topic intraday.trades: was removed" in capsys.readouterr().err
    assert baseline.frozen(tmp_path) == before
    assert not files.stale(tmp_path)


def test_freezing_takes_in_what_was_added(tmp_path):
    earlier = baseline.current()
    del earlier["messages"]["CancelOrder"]
    baseline.freeze(earlier, tmp_path)
    assert main(["--freeze"], tmp_path) == 0
    assert baseline.frozen(tmp_path) == baseline.current()


def test_missing_baseline_is_no_pass(tmp_path, capsys):
    assert main([], tmp_path) == 1
    assert "is missing" in capsys.readouterr().err
