"""What each term, method and finding means, for a page to show."""

import re

from benchctl import shipped
from benchctl.api.starting import catalogue
from benchctl.results.codes import Code


def explanations() -> dict[str, dict[str, str]]:
    """By kind, and then by name. The terms are the manual's glossary."""
    glossary = (shipped.ROOT / "docs/glossary.md").read_text(encoding="utf-8")
    _, *terms = re.findall(r"(?m)^\| (.+?) \| (.+) \|$", glossary)
    named = catalogue()
    tables = {
        "Terms": dict(terms),
        "Methods": named["methods"] | named["calibrations"],
        "Findings": {str(code): code.meaning for code in Code},
    }
    return {
        kind: {name: text.replace("`", "") for name, text in table.items()}
        for kind, table in tables.items()
    }
