"""The manual's pages, and the blocks of code on them."""

from dataclasses import dataclass

from markdown_it import MarkdownIt

from tests.support import ROOT

MANUAL = ["README.md", *sorted(str(page.relative_to(ROOT)) for page in ROOT.glob("docs/**/*.md"))]
EXAMPLES = sorted(str(page.relative_to(ROOT)) for page in ROOT.glob("examples/*/README.md"))


@dataclass
class Block:
    page: str
    line: int
    language: str
    code: str
    shown: str | None = None

    def __str__(self):
        return f"{self.page}:{self.line}"


def blocks(page):
    """Fenced and indented blocks alike. A `text` block straight after another is that one's output."""
    found, follows_block = [], False
    for token in MarkdownIt().parse((ROOT / page).read_text(encoding="utf-8")):
        is_block = token.type in ("fence", "code_block")
        if is_block and token.info == "text" and follows_block and found[-1].shown is None:
            found[-1].shown = token.content
        elif is_block:
            found.append(Block(page, token.map[0] + 1, token.info, token.content))
        follows_block = is_block
    return found
