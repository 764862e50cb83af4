"""The links and pictures of the README and the manual."""

import re

import tap
from tap import ROOT, assert_equal

README, INDEX = ROOT / "README.md", ROOT / "docs/README.md"
PAGES = {README, *ROOT.glob("docs/*.md")}


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page, text=None):
    for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", text or prose(page)):
        yield (page.parent / (target or page.name)).resolve(), anchor


def broken_links(page, text=None):
    return [
        f"{page.name}: {target.name}#{anchor}"
        for target, anchor in links(page, text)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]


def test_broken_links_are_noticed():
    text = "[a](gone.md) [b](checks.md#gone) ![c](images/gone.png) [d](checks.md#terms) [e](#start)"
    assert_equal(len(broken_links(INDEX, text)), 3)


def test_links_lead_somewhere():
    assert_equal([link for page in PAGES for link in broken_links(page)], [])


def test_every_page_is_listed():
    for contents in README, INDEX:
        assert_equal(PAGES - {README, INDEX} - {target for target, _ in links(contents)}, set())


def test_no_page_is_only_a_heading():
    assert_equal([page.name for page in PAGES if len(prose(page).strip().splitlines()) < 2], [])


def test_every_picture_is_shown():
    shown = {target for page in PAGES for target, _ in links(page)}
    assert_equal(set(ROOT.glob("docs/images/*")) - shown, set())


tap.run("docs", globals())
