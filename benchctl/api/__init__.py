"""The functions that ``benchctl`` exports and that the commands call."""
