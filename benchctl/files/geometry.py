"""The sample's and holder's sizes, where a file's opening lines give them."""

import re
from contextlib import suppress
from dataclasses import asdict

from benchctl.errors import InputError
from benchctl.files.measurement import Header
from benchctl.units import FREQUENCY, LENGTH

_LABELS = {
    "holder": "Sample holder length",
    "thickness": "Sample thickness",
    "offset": "Distance to sample",
    "cutoff": "Sample holder Fco",
}
_GAP = r'[\s",;]*+'
_NUMBER = r"(?P<number>\d++(?:[.,]\d++)?(?:e[-+]?\d++)?)"
_FORMS = [
    *((key, rf"{label}\s*+={_GAP}{_NUMBER}{_GAP}(?P<unit>\w+)") for key, label in _LABELS.items()),
    ("thickness", rf"thickness\s*+\[(?P<unit>\w+)\]\s*+={_GAP}{_NUMBER}"),
]
_LINES_SEARCHED = 100


def header_in(lines: list[str]) -> Header:
    """A size that cannot be understood is left out, and so is asked for when it is needed."""
    text = "\n".join(line[:200] for line in lines[:_LINES_SEARCHED] if "=" in line)
    sizes = {}
    for key, form in _FORMS:
        if found := text and re.search(rf"(?im)^[^\w\n]*+{form}", text):
            quantity = f"{found['number'].replace(',', '.')} {found['unit']}"
            with suppress(InputError):
                sizes[key] = (FREQUENCY if key == "cutoff" else LENGTH).parse(quantity)
    return Header(**sizes)


def header_lines(header: Header) -> list[str]:
    """Lines that ``header_in`` reads back."""
    return [
        f"{_LABELS[key]} = {(FREQUENCY if key == 'cutoff' else LENGTH).write(size)}"
        for key, size in asdict(header).items()
        if size is not None
    ]
