"""Who takes part, under which rules, on which days."""

from datetime import date
from typing import Literal

from pydantic import Field

from gridtally.model.groups import Area, GroupId, GroupKind, Name
from gridtally.model.messages.base import Command, Event, GroupCommand
from gridtally.model.periods import GivenDay
from gridtally.model.rulebook import Rulebook


class SetRules(Command):
    """Lays down the rulebook for all delivery days from `first_day`."""

    type: Literal["SetRules"] = "SetRules"
    first_day: GivenDay | None = Field(None, description="Left out for the market's first rulebook")
    rules: Rulebook


class OpenDays(Command):
    """Makes the market run a range of delivery days."""

    type: Literal["OpenDays"] = "OpenDays"
    first_day: GivenDay | None = Field(None, description="Today, if left out")
    last_day: GivenDay | None = Field(None, description="Left out to run without end")


class RegisterGroup(Command):
    """Admits a balancing group in one control area."""

    type: Literal["RegisterGroup"] = "RegisterGroup"
    group: Name
    area: Area
    kind: GroupKind = "mixed"
    manager: Name | None = None


class RegisterMeter(GroupCommand):
    """From today, the group's lines are incomplete while this meter lacks a reading."""

    sender = "meter_operator"

    type: Literal["RegisterMeter"] = "RegisterMeter"
    meter: Name


class RegistryEvent(Event):
    """Every service hears these, in their place among its commands."""


class RulesSet(RegistryEvent):
    """A rulebook holds from `first_day`."""

    type: Literal["RulesSet"] = "RulesSet"
    first_day: date
    rules: Rulebook


class DaysOpened(RegistryEvent):
    """The market runs these delivery days."""

    type: Literal["DaysOpened"] = "DaysOpened"
    first_day: date
    last_day: date | None


class GroupRegistered(RegistryEvent):
    """A group may take part."""

    type: Literal["GroupRegistered"] = "GroupRegistered"
    group: GroupId
    kind: GroupKind
    manager: str | None


class MeterRegistered(RegistryEvent):
    """A meter belongs to a group, and no longer to any other."""

    type: Literal["MeterRegistered"] = "MeterRegistered"
    meter: str
    group: GroupId
