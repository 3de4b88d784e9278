"""Guides, slabs and materials: arrays in, arrays out. The time convention is exp(+jωt)."""
