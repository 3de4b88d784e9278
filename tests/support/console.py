"""The console as a user starts it, and a browser to look at it with."""

import base64
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)
_OFFLINE = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
_DROP = """files => {
    const dataTransfer = new DataTransfer();
    const bytes = (text) => Uint8Array.from(atob(text), (one) => one.charCodeAt(0));
    for (const [name, content] of files) dataTransfer.items.add(new File([bytes(content)], name));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


@contextmanager
def console(folder):
    """``benchctl ui`` in a process of its own. Gives the address that it prints first."""
    command = [sys.executable, "-m", "benchctl", "ui", str(folder), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.terminate()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=[_OFFLINE])
        try:
            yield browser
        finally:
            browser.close()


def drop(page, *files, beside="Add files…"):
    """Drop files on the page, as from a file manager, once it shows that button."""
    page.get_by_role("button", name=beside).wait_for()
    named = [(Path(one).name, base64.b64encode(Path(one).read_bytes()).decode()) for one in files]
    page.evaluate(_DROP, named)


def add(page, *files):
    """Drop files, and accept what they are proposed to be."""
    drop(page, *files)
    press(page, "Use these files")


def field(page, key):
    return page.locator(f'[name="{key}"]:visible')


def press(page, label):
    front = page.locator("dialog[open], body:not(:has(dialog[open]))")
    front.get_by_role("button", name=label).filter(visible=True).first.click()


def drawn(page, tab):
    """Wait until the outcome on the screen has drawn this tab."""
    page.locator(f'.outcome:not(.working)[data-drawn$=" {tab}"]:visible').wait_for()


def prompted(page, words):
    """Wait for a prompt with these words, and until it takes an answer."""
    prompt = page.locator(".prompt", has_text=words)
    prompt.locator("button:enabled").first.wait_for()
    return prompt
