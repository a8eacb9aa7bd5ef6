"""The commands and settings in docs/operations/. Trials take them from there, so that the pages cannot drift."""

import re

from trials.trial import ROOT, require

PAGES = ROOT / "docs" / "operations"


def block(page: str, words: str) -> str:
    """The one fenced block on the page that holds the words."""
    blocks: list[str] = re.findall(r"^```[^\n]*\n(.*?)^```$", (PAGES / page).read_text(), re.MULTILINE | re.DOTALL)
    found = [text for text in blocks if words in text]
    require(len(found) == 1, f'{page} has {len(found)} blocks with "{words}"')
    return found[0]


def filled(text: str, values: dict[str, str]) -> str:
    """Puts the trial's own addresses in place of the page's, none of which may be missing."""
    for shown in values:
        require(shown in text, f'The manual has no "{shown}" in:\n{text}')
    return re.sub("|".join(map(re.escape, values)), lambda shown: values[shown[0]], text)
