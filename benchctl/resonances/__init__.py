"""Finding, fitting and choosing resonances, for every technique that has a resonator."""
