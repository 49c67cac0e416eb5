"""The manual's commands work, and its links lead somewhere."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
import typer

from gridtally.cli.app import app
from gridtally.formats.cases import read_case
from gridtally.market import layout, to_last_invoice
from gridtally.model.messages import InvoicesIssued
from gridtally.runtime.engine import Engine
from gridtally.runtime.kafka.broker import free_ports
from gridtally.runtime.layout import Layout
from tests.support import CASES, ROOT, need
from tools import settings

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), *sorted(ROOT.glob("examples/*/README.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


@pytest.mark.parametrize(
    "page", [PAGES[0], *sorted(ROOT.glob("docs/tutorials/*.md"))], ids=lambda page: page.name
)
def test_the_commands_of_a_page_run_in_order(page, tmp_path):
    need(shutil.which("curl") and shutil.which("bash"), "bash and curl")
    # CI itself runs make, and a market that stays up is run by the tutorial and the console's tests.
    skipped = re.compile(r"^(make |\. \.venv|gridtally up --demo).*$", re.MULTILINE)
    script = skipped.sub("", "".join(blocks(page, "sh"))).replace(
        "--port 8000", f"--port {(port := free_ports(1)[0])}"
    )
    assert "gridtally " in script
    for folder in ("examples", "tests/cases"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = ["bash", "-euo", "pipefail", "-c", script.replace("127.0.0.1:8000", f"127.0.0.1:{port}")]
    with subprocess.Popen(
        command, cwd=tmp_path, env=os.environ | {"PATH": path}, start_new_session=True
    ) as shell:
        try:
            assert shell.wait(300) == 0
        finally:
            with suppress(ProcessLookupError):
                os.killpg(shell.pid, signal.SIGTERM)


def test_every_command_and_flag_that_the_manual_shows_exists():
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


def test_the_example_service_reaches_the_invoices():
    names = {}
    exec(blocks(ROOT / "docs" / "extending.md", "python")[0], names)
    market = Layout([*layout().services, names["Fees"]])
    log = Engine(market).run(to_last_invoice(read_case(CASES / "quarter-hour").commands))
    first = next(each for each in log if type(each) is InvoicesIssued)
    assert ("CITY@50Hertz", "capacity", -100) in zip(
        first.groups, first.kinds, first.amount_cents, strict=True
    )
