"""How a dry run's analyser is found, and what goes wrong with it."""

from benchctl.spec.base import Spec


class SimulatedAnalyser(Spec):
    """By default it is freshly preset, and nothing goes wrong."""
