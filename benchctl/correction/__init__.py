"""Removing what is not the sample: calibration, gating and de-embedding, on plain arrays."""
