"""The manual's list of findings is made from the table of codes. BENCHCTL_PIN=extend writes it."""

import ast
import os
from pathlib import Path

from benchctl.results.codes import Code

ROOT = Path(__file__).parents[2]
HEADING = "| Code |"


def test_the_page_lists_every_code():
    page = ROOT / "docs/findings.md"
    text = page.read_text(encoding="utf-8")
    rows = "".join(f"| `{code}` | {code.severity} | {code.meaning} |\n" for code in sorted(Code))
    wanted = (
        f"{text.partition(HEADING)[0]}{HEADING} Usual severity | Meaning |\n|---|---|---|\n{rows}"
    )
    if os.environ.get("BENCHCTL_PIN") == "extend":
        page.write_text(wanted, encoding="utf-8")
    assert page.read_text(encoding="utf-8") == wanted


def test_the_source_takes_its_codes_from_the_table():
    texts = {path: path.read_text(encoding="utf-8") for path in ROOT.glob("benchctl/**/*.py")}
    source = "".join(texts.values())
    assert [code for code in Code if f"Code.{code.name}" not in source] == []
    for path in (path for path, text in texts.items() if "Finding" in text):
        for node in ast.walk(ast.parse(texts[path])):
            if isinstance(node, ast.Call) and ast.unparse(node.func) in ("Finding", "Finding.at"):
                assert not isinstance(node.args[0], ast.Constant), path
