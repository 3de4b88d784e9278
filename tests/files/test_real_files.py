import io

import numpy as np
import pytest
import skrf

from benchctl import InputError
from benchctl.files.hints import Hints
from benchctl.files.reading import load

REFUSED = {
    "*_eps.txt": "holds permittivity",
    "*.prn": "holds permittivity",
    "*power_sweep*": "power sweep",
    "citi_simulator.cti": "family of 4 sweeps.*--trace",
    "*LICEN?E*": "no S-parameters",
    "*Licence*": "no S-parameters",
}


def test_every_file_is_read_or_refused_with_the_true_reason(data):
    for path in filter(lambda path: path.is_file(), data.glob("*/**/*")):
        if reason := next((why for name, why in REFUSED.items() if path.match(name)), None):
            with pytest.raises(InputError, match=reason):
                load(path)
            continue
        ours = load(path)
        assert ours.measured, path
        if path.suffix.lower() in (".s1p", ".s2p", ".s4p"):
            file = io.StringIO(path.read_text(encoding="latin-1"))
            file.name = path.name
            theirs = skrf.io.Touchstone(file)
            np.testing.assert_allclose(ours.frequency, theirs.f, rtol=1e-15, err_msg=str(path))
            np.testing.assert_allclose(ours.s, theirs.s, atol=1e-14, err_msg=str(path))


def test_one_sweep_of_a_citi_family_agrees_with_scikit_rf(data):
    path = data / "dialects/citi_simulator.cti"
    theirs = skrf.io.Citi(str(path)).networks[2]
    ours = load(path, Hints(trace=3))
    np.testing.assert_allclose(ours.frequency, theirs.f)
    np.testing.assert_allclose(ours.s, theirs.s, atol=1e-12)
