"""Talking to analysers: the VISA link, SCPI, and one procedure for each family."""
