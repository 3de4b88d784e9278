"""Builds the manual as a site that works with no network: sphinx-build -W docs site"""

import re

project = "benchctl"
extensions = ["myst_parser"]
myst_heading_anchors = 3
html_theme = "furo"
html_title = "benchctl"
html_copy_source = html_show_copyright = False


def add_contents(app, name, source):
    """The side bar follows the front page's headings and links, so that stays plain Markdown."""
    for section in source[0].split("\n## ")[1:] if name == "index" else ():
        pages = "\n".join(re.findall(r"^[|-] \[.*?\]\(([\w-]+)\.md\)", section, re.MULTILINE))
        caption = section.partition("\n")[0]
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{pages}\n```\n"


def setup(app):
    app.connect("source-read", add_contents)
