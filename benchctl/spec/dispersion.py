"""Which model of permittivity over frequency to fit to a result."""

from benchctl.spec.base import Spec


class Dispersion(Spec):
    model: str
