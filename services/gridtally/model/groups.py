"""Balancing groups. A group is a code in one control area, and events name it as `CODE@Area`."""

from functools import lru_cache
from typing import Annotated, Literal

from pydantic import Field

EXCHANGE = "EXCHANGE"

Name = Annotated[str, Field(min_length=1, max_length=128, pattern=r"^[^\x00-\x1f\x7f]*$")]
Area = Annotated[str, Field(min_length=1, max_length=128, pattern=r"^[^\x00-\x1f\x7f@]*$")]
GroupId = Annotated[str, Field(description="A group's code and control area, as CODE@Area")]
# A code, or CODE@Area.
GroupReference = Annotated[str, Field(min_length=1, max_length=257, pattern=r"^[^\x00-\x1f\x7f]*$")]
GroupKind = Literal["generation", "consumption", "mixed", "trading"]


def group_id(code: str, area: str) -> str:
    return f"{code}@{area}"


def split_group(group: str) -> tuple[str, str]:
    """The code and the area. A code may hold `@`; an area cannot."""
    code, _, area = group.rpartition("@")
    return code, area


@lru_cache(maxsize=65536)
def area_of(group: str) -> str:
    return split_group(group)[1]
