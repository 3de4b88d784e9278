"""Helpers for tests. They use scikit-rf and closed forms, never the code under test."""
