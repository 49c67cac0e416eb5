"""A page of its own that needs no network, in the style of the market's report."""

import base64
import hashlib
from importlib.resources import files
from pathlib import Path

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from gridtally.reporting.report import wording
from gridtally.reporting.report.page import SCRIPTS


def write_page(path: Path, package: str, template: str, title: str, **values: object) -> None:
    """`template` lies in the package's `templates/`, and extends `standalone.html` with a block `main`."""
    loader = ChoiceLoader([PackageLoader(package), PackageLoader(__package__)])
    templates = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    templates.filters |= wording.FILTERS
    script = _static(*SCRIPTS)
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    text = templates.get_template(template).render(
        values, title=title, style=_static("page.css", "chart.css"), script=script, script_hash=digest
    )
    path.write_bytes(text.encode(errors="replace"))


def _static(*names: str) -> str:
    return "\n".join((files(__package__) / "static" / name).read_text(encoding="utf-8") for name in names)
