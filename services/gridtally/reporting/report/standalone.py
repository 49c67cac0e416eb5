"""A page of its own that needs no network, in the style of the market's report."""

import base64
import hashlib
from collections.abc import Callable, Mapping
from importlib.resources import files
from pathlib import Path

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from gridtally.reporting.report import wording

SCRIPTS = ("scales.js", "chart.js", "page.js")


def write_page(
    path: Path,
    package: str,
    template: str,
    title: str,
    filters: Mapping[str, Callable[..., str]] | None = None,
    **values: object,
) -> None:
    """`template` lies in the package's `templates/`, and extends `standalone.html` with a block `main`."""
    loader = ChoiceLoader([PackageLoader(package), PackageLoader(__package__)])
    templates = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    templates.filters |= {**wording.FILTERS, **(filters or {})}
    # As globals, they also reach the macros that a template imports.
    templates.globals |= values
    script = _static(*SCRIPTS)
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    text = templates.get_template(template).render(
        title=title, style=_static("page.css", "chart.css"), script=script, script_hash=digest
    )
    # A title taken from a file's name can hold bytes that are no text.
    path.write_bytes(text.encode(errors="replace"))


def _static(*names: str) -> str:
    return "\n".join((files(__package__) / "static" / name).read_text(encoding="utf-8") for name in names)
