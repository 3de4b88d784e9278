"""Physical constants (CODATA 2022), kept here because importing SciPy's is slow."""

C0 = 299_792_458.0
MU0 = 1.256_637_061_27e-6
EPS0 = 1 / (MU0 * C0**2)
LEAST_EPS = 0.95
"""An ε′ below this is further under that of air than a sound measurement errs."""
