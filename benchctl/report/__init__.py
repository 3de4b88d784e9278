"""Showing an outcome: in the terminal, as JSON and CSV, and as an HTML report with plots."""
