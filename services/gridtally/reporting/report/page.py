"""Hands the log to the sections, and puts their views together as one page."""

import base64
import hashlib
from collections import defaultdict
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined

from gridtally.model.messages import Message, RegistryEvent
from gridtally.reporting.imbalances import PeriodLines
from gridtally.reporting.report import wording
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.sections import QUARTER_HOURLY, SECTIONS

SCRIPTS = ("scales.js", "chart.js", "page.js")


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
        script = "\n".join(_resource("static", name) for name in SCRIPTS)
        page = _templates(frame).get_template("page.html")
        alone = all(rules.deviation.runs_alone for rules in frame.directory.rulebooks.values())
        shown = [each for each in self._sections if not (alone and isinstance(each, QUARTER_HOURLY))]
        views = [(section, section.view(timeline)) for section in shown]
        text = page.render(
            title=self._title,
            frame=frame,
            timeline=timeline,
            figures=[figure for section in shown for figure in section.figures()],
            sections=[(section, view) for section, view in views if view is not None or section.absent],
            style=_resource("static", "page.css") + _resource("static", "chart.css"),
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
        # A title taken from a file's name can hold bytes that are no text.
        path.write_bytes(text.encode(errors="replace"))


def _resource(folder: str, name: str) -> str:
    return (files(__package__) / folder / name).read_text(encoding="utf-8")


def _templates(frame: Frame) -> Environment:
    templates = Environment(
        loader=FunctionLoader(lambda name: _resource("templates", name)),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    templates.filters |= wording.FILTERS | {"local": frame.local, "group": frame.group_name}
    templates.globals["currency"] = frame.currency
    return templates
