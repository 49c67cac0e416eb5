"""Hands the log to the sections, and puts their views together as one page."""

from pathlib import Path

from gridtally.model.messages import RegistryEvent
from gridtally.reporting.dispatch import Handlers, marked
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.sections import QUARTER_HOURLY, SECTIONS
from gridtally.reporting.report.standalone import write_page


class Report:
    """Give its handlers every message of a log in order, and each period's final lines. Then write it."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._frame = Frame()
        self._sections = [section(self._frame) for section in SECTIONS]

    def handlers(self) -> Handlers:
        for kind in RegistryEvent.__subclasses__():
            yield kind, self._frame.register
        for section in self._sections:
            yield from marked(section)

    def write(self, path: Path) -> None:
        frame, timeline = self._frame, self._frame.timeline()
        alone = all(rules.deviation.runs_alone for rules in frame.directory.rulebooks.values())
        shown = [each for each in self._sections if not (alone and isinstance(each, QUARTER_HOURLY))]
        views = [(section, section.view(timeline)) for section in shown]
        write_page(
            path,
            __package__,
            "page.html",
            self._title,
            {"local": frame.local, "group": frame.group_name},
            currency=frame.currency,
            frame=frame,
            timeline=timeline,
            figures=[figure for section in shown for figure in section.figures()],
            sections=[(section, view) for section, view in views if view is not None or section.absent],
        )
