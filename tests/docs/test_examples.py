"""Every block of the manual is run as written, or read as the product reads it, or exempt for a reason."""

import json
import re
import shutil

import pytest

from gridtally.formats.cases import read_case
from gridtally.formats.rules import read_rules
from gridtally.market import layout, to_last_invoice
from gridtally.model.messages import MESSAGE_TYPES, InvoicesIssued, PlaceOrder
from gridtally.runtime.engine import Engine
from gridtally.runtime.kafka.settings import read_settings
from gridtally.runtime.layout import Layout
from gridtally.studies.tariffs.reading import read_tariffs
from tests.docs.pages import EXAMPLES, MANUAL, Block, blocks
from tests.docs.reader import Reader
from tests.support import CASES, ROOT, need

# By page and first words.
EXEMPT = {
    ("README.md", "make demo"): "it runs this suite; test_installing.py runs the demo from a new install",
    ("docs/deploying.md", "export POSTGRES_PASSWORD"): "needs a container engine",
    ("docs/deploying.md", "docker build"): "needs a container engine",
    ("docs/deploying.md", "kubectl create"): "needs a cluster",
    ("docs/deploying.md", "namespace: market"): "tests/deploy builds this overlay from the page",
    ("docs/operation.md", "gridtally serve"): "needs the reader's own broker",
    ("docs/operation.md", "gridtally run"): "takes 20 s, and tests/kafka/test_processes.py runs the same",
    ("examples/kafka_trader/README.md", "for service"): "tests/contracts runs it against a broker of its own",
    ("examples/trading_bot/README.md", "gridtally up"): "needs a key pasted in; tests/gateway runs the bot",
    ("examples/demand-response/README.md", "python examples"): "takes 45 s, for a year of readings",
    ("docs/architecture.md", "senders"): "a diagram",
    ("docs/check.md", "imbalance ="): "a formula",
    ("docs/members.md", "member's amount"): "a formula",
    ("docs/rules.md", "metered"): "a formula",
}

# Pages that tell the reader to go on from a tutorial. Any other starts in a fresh clone.
SEQUELS = {
    "docs/tutorials/designer.md": ["docs/results.md"],
    "docs/tutorials/integrator.md": ["docs/api.md", "docs/database.md"],
}


def read_console_page(path):
    routes = json.loads((ROOT / "contracts/openapi.json").read_text(encoding="utf-8"))["paths"]
    _, *names = re.findall(r'"(.*?)"', path.read_text(encoding="utf-8"))
    assert set(names) <= {*routes, *MESSAGE_TYPES}


# What reads the blocks that are files, by page and language.
FILES = {
    ("docs/console.md", "js"): read_console_page,
    ("docs/contracts.md", "toml"): read_rules,
    ("docs/demand-response.md", "toml"): read_tariffs,
    ("docs/integrating.md", "json"): lambda path: PlaceOrder.model_validate(
        {"at": "2026-06-15T07:00:00Z"} | json.loads(path.read_bytes())
    ),
    ("docs/operation.md", "toml"): lambda path: read_settings("localhost:9092", "gridtally", path),
    ("docs/settings.md", ""): read_rules,
}


def is_named(block, page, first_words):
    return block.page == page and block.code.startswith(first_words)


BLOCKS = [block for page in (*MANUAL, *EXAMPLES) for block in blocks(page)]
DUE = [block for block in BLOCKS if not any(is_named(block, *key) for key in EXEMPT)]
RUN = [block for block in DUE if block.language in ("sh", "python", "sql")]
READ = [block for block in DUE if (block.page, block.language) in FILES and block.shown is None]
FIRST_PAGES = sorted({block.page for block in RUN}.difference(*SEQUELS.values()))


def test_every_block_is_run_or_read_or_exempt():
    assert [str(block) for block in DUE if block not in RUN + READ] == []


def test_each_exemption_is_for_exactly_one_block():
    assert [key for key in EXEMPT if sum(is_named(block, *key) for block in BLOCKS) != 1] == []


@pytest.mark.parametrize("first_page", FIRST_PAGES)
def test_the_blocks_of_a_page_run_in_order_and_print_what_it_shows(first_page, tmp_path):
    need(shutil.which("curl") and shutil.which("bash"), "bash and curl")
    with Reader(tmp_path) as reader:
        for page in [first_page, *SEQUELS.get(first_page, [])]:
            for block in RUN:
                if block.page == page:
                    reader.follow(block)


@pytest.mark.parametrize("block", READ, ids=str)
def test_a_file_that_a_page_shows_is_accepted(block, tmp_path):
    (tmp_path / "example.toml").write_text(block.code, encoding="utf-8")
    FILES[block.page, block.language](tmp_path / "example.toml")


@pytest.mark.parametrize(
    ("code", "shown"),
    [("false\necho 1", None), ("false | cat", None), ("echo 12", "1\n"), ("echo 1; echo 2", "2\n...\n")],
)
def test_a_command_that_fails_or_prints_something_else_is_caught(code, shown, tmp_path):
    with Reader(tmp_path) as reader, pytest.raises(AssertionError, match=r"page\.md:7"):
        reader.follow(Block("page.md", 7, "sh", code, shown))


def test_the_example_service_reaches_the_invoices():
    names = {}
    exec(blocks("docs/extending.md")[0].code, names)
    market = Layout([*layout().services, names["Fees"]])
    log = Engine(market).run(to_last_invoice(read_case(CASES / "quarter-hour").commands))
    first = next(each for each in log if type(each) is InvoicesIssued)
    assert ("CITY@50Hertz", "capacity", -100) in zip(
        first.groups, first.kinds, first.amount_cents, strict=True
    )
