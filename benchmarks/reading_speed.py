"""How long a two-port takes to write and read, beside scikit-rf. The data are random numbers."""

import io
import time
from functools import partial

import numpy as np
from skrf.io import Touchstone

from benchctl.files.reading import parse
from benchctl.files.touchstone import touchstone_text


def milliseconds(work):
    """The least processor time of several tries."""
    times = []
    for _ in range(5):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return f"{1e3 * min(times):.1f} ms"


def with_scikit_rf(text):
    file = io.StringIO(text)
    file.name = "x.s2p"
    return Touchstone(file)


def main():
    for points in (1601, 100_001):
        frequency = np.linspace(8.2e9, 12.4e9, points)
        s = np.random.default_rng(0).uniform(-1, 1, (points, 2, 4)).view(complex)
        text = touchstone_text(frequency, s)
        heading = "freq S11_re S11_im S21_re S21_im S12_re S12_im S22_re S22_im\n"
        table = (heading + text.partition("\n")[2]).replace(" ", ",")
        jobs = {
            "write": partial(touchstone_text, frequency, s),
            "read": partial(parse, text, "x.s2p"),
            "scikit-rf": partial(with_scikit_rf, text),
            "read CSV": partial(parse, table, "x.csv"),
        }
        print(f"{points} points:", ", ".join(f"{k} {milliseconds(v)}" for k, v in jobs.items()))


if __name__ == "__main__":
    main()
