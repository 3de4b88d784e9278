"""A simulated analyser and bench.

It is an independent witness: it shares no command table with the drivers and no wave model with
the extraction, so that one mistake cannot cancel another.
"""
