import re
from pathlib import Path

import pytest

from shackpanel.cli.root import SUBCOMMANDS
from shackpanel.storage.shack_file import parse_shack
from tests.support.documents import PAGES, ROOT, code_blocks, page_text

EXAMPLES = [(page, block) for page in PAGES for block in code_blocks(page, "toml") if "[[device]]" in block]


@pytest.mark.parametrize(("page", "example"), EXAMPLES, ids=[page for page, _ in EXAMPLES])
def test_every_example_of_a_shack_file_loads(page, example):
    assert len(parse_shack(Path(page), example).devices) == example.count("[[device]]")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_every_link_within_the_manual_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page_text(page)):
        target = (ROOT / page).parent / path if path else ROOT / page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{path}#{anchor}"


def test_the_manual_lists_every_page_and_every_command():
    assert [page for page in PAGES[1:] if f"({page})" not in page_text("README.md")] == []
    assert [name for name in SUBCOMMANDS if f"`{name}" not in page_text("docs/commands.md")] == []
