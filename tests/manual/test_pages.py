"""The manual's links to sections, and its list of warnings."""

import re


def sections(page):
    """The names that GitHub gives to the headings of a page."""
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.S)
    headings = re.findall(r"^#+ (.*)", prose, re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_to_a_section_leads_to_one(repository):
    broken = []
    for page in [repository / "README.md", *repository.glob("docs/*.md")]:
        for file, section in re.findall(r"\]\(([^):#]*)#([^)]+)\)", page.read_text()):
            if section not in sections(page.parent / file if file else page):
                broken.append(f"{page.name}: {file}#{section}")
    assert broken == []


def test_the_page_of_warnings_lists_every_kind(repository):
    code = (repository / "analysis/src/warning/mod.rs").read_text()
    kinds = set(re.findall(r'=> "([a-z_]+)",', code))
    assert "checksum" in kinds
    listed = set(re.findall(r"`(\w+)`", (repository / "docs/warnings.md").read_text()))
    # What was understood of a text file is a notice, and is in no row's list of warnings.
    assert kinds - listed == {"understood"}
