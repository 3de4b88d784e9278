"""The names inside a session folder, and what a capture is."""

import hashlib
from dataclasses import dataclass, field
from typing import Any

from benchctl.arrays import Complex, Real

FORMAT = 2
"""The newest. A session has the lowest format that holds it, so that more releases open it."""
EVENT_FORMATS = {"added": 2, "amended": 2}
"""The events that a reader of an earlier format would wrongly ignore."""
MANIFEST = "session.json"
EVENTS = "events.jsonl"
SCPI_LOG = "scpi.log"
LOCK = "session.lock"
CAPTURES = "captures"
RESULTS = "results"
SWITCH_TERMS = "switch terms, forward (a2/b2) as S21 and reverse (a1/b1) as S12"
"""What the header of their file says."""


@dataclass(frozen=True)
class Recorded:
    """One sweep, as the analyser gave it."""

    frequency: Real
    s: Complex
    switch_terms: Complex | None
    """Forward in the place of S21, reverse in the place of S12."""
    time: float
    """When it was swept: seconds since 1970, on the bench's clock."""
    analyser: dict[str, Any] = field(default_factory=dict)
    """Its state: what was ``measured`` and ``corrected``, what was ``active`` or ``unchecked``."""

    def described(self, corrected: bool) -> str:
        """What the traces are, for the header of a file."""
        measured = self.analyser.get("measured", ())
        raw = [name for name in measured if name not in self.analyser["corrected"]]
        if files := self.analyser.get("files"):
            words = f"from {files[0]['name']}"
            if corrected:
                words += ", taken to be corrected by the analyser"
        elif not corrected:
            words = "raw, with switch terms not removed"
        elif raw:
            words = f"{', '.join(self.analyser['corrected'])} corrected; {', '.join(raw)} raw"
        else:
            words = "corrected by the analyser"
        return words + ("; only S11 was measured" if len(measured) == 1 else "")


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
