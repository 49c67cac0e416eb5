"""The manual names only commands that exist, and its links lead somewhere."""

import re
import shlex

import typer

from gridtally.cli.app import app
from tests.docs.pages import MANUAL
from tests.support import ROOT
from tools import settings

PAGES = [*(ROOT / page for page in MANUAL), *sorted(ROOT.glob("examples/*/README.md"))]


def test_every_command_and_flag_that_the_manual_shows_exists():
    """Also those in running text and in exempt blocks, which test_examples.py does not run."""
    root, unknown = typer.main.get_command(app), []
    for page in PAGES:
        text = page.read_text(encoding="utf-8").replace("\\\n", " ")
        for line in re.findall(r"(?:^ *|`)gridtally ([a-z][^`\n|#>&]*)", text, re.MULTILINE):
            command, words = root, shlex.split(line)
            while command and words and hasattr(command, "commands"):
                command = command.commands.get(words.pop(0))
            flags = {flag for parameter in command.params for flag in parameter.opts} if command else set()
            if not command or any(word.startswith("--") and word not in flags | {"--help"} for word in words):
                unknown.append(f"{page.name}: {line}")
    assert unknown == []


def test_every_link_leads_to_a_file_and_a_heading():
    broken = []
    for page in PAGES:
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8")):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            headings = (
                re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                if anchor and target.exists()
                else []
            )
            anchors = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            if not target.exists() or (anchor and anchor not in anchors):
                broken.append(f"{page.name}: {link}")
    assert broken == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [
        page.name for page in ROOT.glob("docs/**/*.md") if f"({page.relative_to(ROOT)})" not in readme
    ] == []


def test_the_page_of_settings_is_current():
    assert settings.PAGE.read_text(encoding="utf-8") == settings.page(), "run make contracts"
