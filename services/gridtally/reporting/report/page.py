"""Hands the log to the sections, and puts their views together as one page."""

from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from gridtally.model.messages import Message, RegistryEvent
from gridtally.reporting.imbalances import PeriodLines
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.sections import QUARTER_HOURLY, SECTIONS
from gridtally.reporting.report.standalone import write_page


class Report:
    """Give it every message of a log in order, and each period's final lines once. Then write it."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._frame = Frame()
        self._sections = [section(self._frame) for section in SECTIONS]
        self._handlers: defaultdict[type, list[Callable[[Any], None]]] = defaultdict(list)
        for kind in RegistryEvent.__subclasses__():
            self._handlers[kind].append(self._frame.register)
        for section in self._sections:
            for kind, method in section.handlers():
                self._handlers[kind].append(method)

    def add(self, message: Message) -> None:
        for method in self._handlers[type(message)]:
            method(message)

    def add_lines(self, lines: PeriodLines) -> None:
        for method in self._handlers[PeriodLines]:
            method(lines)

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
