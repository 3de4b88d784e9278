"""The names inside a session folder, and what a capture is."""

import hashlib
from dataclasses import dataclass

from benchctl.arrays import Complex, Real

FORMAT = 1
MANIFEST = "session.json"
EVENTS = "events.jsonl"
SCPI_LOG = "scpi.log"
LOCK = "session.lock"
CAPTURES = "captures"
RESULTS = "results"


@dataclass(frozen=True)
class Recorded:
    """One sweep, as the analyser gave it."""

    frequency: Real
    s: Complex
    switch_terms: Complex | None
    """Forward in the place of S21, reverse in the place of S12."""
    time: float
    """When it was swept: seconds since 1970, on the bench's clock."""


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
