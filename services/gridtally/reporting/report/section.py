"""The shape of a section: it gathers from the log, and gives its template what to show."""

from typing import Any, ClassVar, NamedTuple

from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.timeline import Timeline

View = dict[str, Any]


class Figure(NamedTuple):
    """A headline figure, at the top of the page."""

    label: str
    value: str
    unit: str
    note: str


class Section:
    """Methods marked with `@handler` get the messages, or the final lines, that their parameter names."""

    # Its anchor in the page, and its file in `templates/`.
    name: ClassVar[str]
    title: ClassVar[str]
    # What the page says in its place when `view` gives None. If this is empty, the section is left out.
    absent: ClassVar[str]

    def __init__(self, frame: Frame) -> None:
        self.frame = frame

    def figures(self) -> list[Figure]:
        return []

    def view(self, timeline: Timeline) -> View | None:
        raise NotImplementedError
