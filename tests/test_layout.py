"""The source is laid out as the manual says."""

import re
from pathlib import Path

SOURCE = Path(__file__).parents[1] / "benchctl"


def test_every_path_in_the_architecture_page_exists():
    page = (SOURCE.parent / "docs/architecture.md").read_text(encoding="utf-8")
    paths = re.findall(r"`(\w+/[\w/.]*)`", page)
    assert len(paths) > 30
    assert [
        one for one in paths if not any((at / one).exists() for at in (SOURCE, SOURCE.parent))
    ] == []
    packages = [path.parent.name for path in SOURCE.glob("*/__init__.py")]
    assert [name for name in packages if f"`{name}`" not in page] == []
