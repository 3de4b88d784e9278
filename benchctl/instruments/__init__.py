"""Analysers and temperature controllers. Nothing above this package knows SCPI or VISA."""
