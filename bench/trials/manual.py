"""The commands and settings in docs/operations.md. Trials take them from there, so that the page cannot drift."""

import re

from trials.trial import ROOT, require

PAGE = ROOT / "docs" / "operations.md"


def block(heading: str, words: str) -> str:
    """The one fenced block under the heading that holds the words."""
    section = PAGE.read_text().partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    blocks: list[str] = re.findall(r"^```[^\n]*\n(.*?)^```$", section, re.MULTILINE | re.DOTALL)
    found = [text for text in blocks if words in text]
    require(len(found) == 1, f'"{heading}" in {PAGE.name} has {len(found)} blocks with "{words}"')
    return found[0]


def filled(text: str, values: dict[str, str]) -> str:
    """Puts the trial's own addresses in place of the page's, none of which may be missing."""
    for shown in values:
        require(shown in text, f'{PAGE.name} has no "{shown}" in:\n{text}')
    return re.sub("|".join(map(re.escape, values)), lambda shown: values[shown[0]], text)
