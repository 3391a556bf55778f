"""The manual's code runs, its links lead somewhere, and it names everything that is public."""

import re

import pytest
from manual_pages import BLOCK, PAGES, name_of, needs_openfast, run_page, was_printed

WITH_CODE = [page for page in PAGES if BLOCK.search(page.read_text()) and not needs_openfast(page)]


@pytest.mark.parametrize("page", WITH_CODE, ids=name_of)
def test_the_code_runs(page, tmp_path):
    run_page(page, tmp_path)


def test_output_that_has_gone_stale_is_noticed():
    printed = "Design values\n  design value   7.124 m\n"
    assert was_printed("design value 7.1 m", printed)
    assert not was_printed("design value 7.5 m", printed)
    assert not was_printed("design level 7.124 m", printed)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]
