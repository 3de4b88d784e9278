"""Reading and filling in the console's page. A test file that imports this needs a browser."""

import re

import pytest

from support.console import CHROMIUM, field

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect
if CHROMIUM is None:
    pytest.skip("there is no Chromium on PATH", allow_module_level=True)
expect.set_options(timeout=60_000)  # a busy machine must not fail a test
MARKUP = "<img src=x onerror=alert(1)><b>bold</b>"


def shown(page):
    return page.locator(".readout:visible .value").all_inner_texts()


def printed(ran):
    return re.findall(r"(?m)^ +(?:ε′|tan δ) +(\S+ ± \S+)", ran.out)


def fill_in(page, **values):
    for key, value in values.items():
        if field(page, key).evaluate("one => one.tagName") == "SELECT":
            field(page, key).select_option(value)
        else:
            field(page, key).fill(value)
            field(page, key).press("Enter")
