"""Bytes as text, without guessing at a code page.

Characters that cannot be known become U+FFFD. That does no harm in a comment; a reader that uses
the text calls ``require_legible``.
"""

import codecs
import re
from contextlib import suppress

from benchctl.errors import InputError

ILLEGIBLE = "\ufffd"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"(?i)[#!][^\r\n]{0,20}coding[:=] ?([-\w]{1,30})")
_SAME_ON_WINDOWS = "\xa0°±µ"
"""The same bytes in Windows' Western, Central European, Cyrillic, Greek and Turkish pages."""
_LETTER = "À-ÖØ-öø-ÿœŒ"
# Other scripts, read as Western, give rare symbols, or accented letters with no plain one near.
_NOT_WESTERN = re.compile(
    rf"[^\x00-\x7f{_LETTER}{_SAME_ON_WINDOWS}²³¼½¾×·§©®™€£«»ºª–—‘’“”„…•]|[ÐðÞþ]"
    rf"|[{_LETTER}]{{3}}|(?<![A-Za-z])[{_LETTER}]{{2}}(?![A-Za-z])"
    rf"|[²³¼½¾§©®£ºª„•][A-Za-z{_LETTER}]|[{_LETTER}][²³¼½¾§©®£±°µ×]|[±°µ×·][{_LETTER}]{{2}}"
)
_SAMPLE = 1_000_000


def decode(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return raw.decode(encoding, errors="replace")
    head = raw[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[0::2], "utf-16-be")):
        if len(head) > 8 and zeros.count(0) > 0.6 * len(zeros):
            return raw.decode(encoding, errors="replace")
    with suppress(UnicodeDecodeError):
        return raw.decode("utf-8")
    if declared := _DECLARED.match(raw):
        with suppress(LookupError, UnicodeError):
            return raw.decode(declared[1].decode("ascii"), errors="replace")
    damaged = raw.decode("utf-8", errors="replace")
    sample = damaged[:_SAMPLE]
    beyond_ascii = len(sample) - len(sample.encode("ascii", errors="ignore"))
    if sample.count(ILLEGIBLE) <= beyond_ascii / 2:
        return damaged  # UTF-8 with a stray byte
    western = raw.decode("cp1252", errors="replace")
    if not _NOT_WESTERN.search(western[:_SAMPLE]):
        return western
    return re.sub(rf"[^\x00-\x7f{_SAME_ON_WINDOWS}]", ILLEGIBLE, western)


def require_legible(text: str, place: str) -> None:
    if ILLEGIBLE in text:
        raise InputError(
            f"{place}: '{text.strip()[:40]}' is not UTF-8, and its encoding cannot be told. Save "
            "the file as UTF-8, or name its code page on the first line: '# encoding: cp1251'"
        )
