"""Each speed target, measured beside its peer in the same run. The data are simulated.

    python benchmarks/speed.py [GROUP...]

The groups are calibration, deembedding, extraction, techniques, commands, capture and scaling.
Times are the best of a few tries, so run it on a machine that is otherwise idle.
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path

import numpy as np
import skrf
from scipy.optimize import root
from skrf.calibration.deembedding import IEEEP370_SE_NZC_2xThru, IEEEP370_SE_ZC_2xThru

import benchctl
from benchctl.engine.acquire import acquire
from benchctl.engine.job import prepare

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support import boards, lines, slabs
from support.boxes import Boxes, matched_line, reflect_pair

Row = tuple[str, str, float, str, bool]
"""What, the times, the figure, the target, and whether it is met."""
EPS, THICKNESS = 2.325 * (1 - 0.002j), 9.626e-3
_FOLDERS = (f"session-{number}" for number in count())
# The peak is the child's own; a system without `resource` falls back on what Python allocated.
PEAK_MEMORY = """
import sys, tracemalloc, benchctl
try:
    import resource
except ImportError:
    tracemalloc.start()
benchctl.save(benchctl.replay(sys.argv[1]), "replayed")
unit = 1 if sys.platform == "darwin" else 1024
print(tracemalloc.get_traced_memory()[1] or resource.getrusage(0).ru_maxrss * unit)
"""


def best(work: Callable[[], object], tries: int) -> float:
    times = []
    for _ in range(tries):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def faster(what: str, ours: float, peer: float, target: float | None) -> Row:
    wanted, met = (f"≥ {target}", peer / ours >= target) if target else ("none", True)
    return what, f"{ours:.3g} s, {peer:.3g} s", peer / ours, wanted, met


def within(what: str, ours: float, peer: float, target: float) -> Row:
    return what, f"{ours:.3g} s, {peer:.3g} s", ours / peer, f"≤ {target}", ours / peer <= target


def sample(points: int) -> skrf.Network:
    clean = slabs.slab("WR-90", THICKNESS, EPS, frequency=slabs.grid("WR-90", points))
    return slabs.with_noise(clean, 1e-4, np.random.default_rng(0))


def calibration() -> Iterator[Row]:
    for points in (4001, 16001):
        yield from _calibrations(skrf.Frequency(1, 5, points, "GHz"))


def _calibrations(grid: skrf.Frequency) -> Iterator[Row]:
    boxes, gamma = Boxes(0, grid, 0.2), 2j * np.pi * grid.f / slabs.C
    terms, device = boxes.switch_terms, boxes.measure(boxes.device)
    lengths = [25e-3, 60e-3, 140e-3, 200e-3]
    thru, *longer = (matched_line(grid, np.exp(-gamma * length)) for length in [0, *lengths])
    ideals = {"thru": thru, "reflect": reflect_pair(grid, -1), "match": reflect_pair(grid, 0)}
    ideals |= {"line": longer[0]} | {f"line-{n}": line for n, line in enumerate(longer, 1)}
    raw = {name: boxes.measure(ideal) for name, ideal in ideals.items()}

    def with_ideals(kind: type, names: list[str]) -> skrf.calibration.Calibration:
        return kind([raw[n] for n in names], [ideals[n] for n in names], switch_terms=terms)

    def multiline(names: list[str]) -> skrf.calibration.Calibration:
        measured = [raw[name] for name in names if name != "reflect"]
        return skrf.calibration.TUGMultilineTRL(
            measured, [0, *lengths], 1, [raw["reflect"]], [-1], switch_terms=terms
        )

    several = [f"line-{n}" for n in range(1, len(longer) + 1)]
    jobs = [("multiline-trl", several, {"lines": lengths}, "TUGMultilineTRL", multiline, 20)]
    if len(grid) > 10_000:
        jobs[:0] = [
            (
                "trl",
                ["line"],
                {"line": 25e-3},
                "TRL",
                partial(with_ideals, skrf.calibration.TRL),
                50,
            ),
            (
                "trm",
                ["match"],
                {"plate": 0},
                "LRM",
                partial(with_ideals, skrf.calibration.LRM),
                None,
            ),
        ]
    for method, more, settings, name, peer, target in jobs:
        names, found = ["thru", "reflect", *more], []
        given = {name: raw[name] for name in names}
        ours = partial(
            benchctl.calibrate, method, given, [device], settings=settings, switch_terms=terms
        )

        def theirs(peer=peer, names=names, found=found):
            found.append(peer(names).apply_cal(device).s)

        what = f"`calibrate {method}`, {len(grid):,} points: times faster than scikit-rf's {name}"
        yield faster(what, best(ours, 7), best(theirs, 1 if len(more) > 1 else 2), target)
        np.testing.assert_allclose(ours()[0].s, found[0], atol=1e-8)


def deembedding() -> Iterator[Row]:
    for points in (4001, 16001):
        thru, whole, _ = boards.board(np.arange(1, points + 1) * (20e9 // points), device_on=52)
        for corrected, peer, target in (
            (False, partial(IEEEP370_SE_NZC_2xThru, thru), 2),
            (True, partial(IEEEP370_SE_ZC_2xThru, thru, whole), 5),
        ):
            ours = best(partial(benchctl.deembed, whole, thru, impedance_correction=corrected), 5)
            theirs = best(
                lambda peer=peer, whole=whole: peer().deembed(whole), 1 if corrected else 3
            )
            how = "`deembed` with impedance correction" if corrected else "`deembed`"
            what = f"{how}, {points:,} points: times faster than scikit-rf's IEEE 370"
            yield faster(what, ours, theirs, target)


def point_by_point(network: skrf.Network) -> np.ndarray:
    """The usual script: SciPy's root finder on S21 at each frequency, given the right guess."""
    kc, found = np.pi / 22.86e-3, []

    def miss(parts: np.ndarray, k0: float, s21: complex) -> list[float]:
        empty = 1j * np.sqrt(slabs.AIR * k0**2 - kc**2)
        filled = 1j * np.sqrt(complex(*parts) * k0**2 - kc**2)
        face, through = (empty - filled) / (empty + filled), np.exp(-filled * THICKNESS)
        error = through * (1 - face**2) / (1 - face**2 * through**2) - s21
        return [error.real, error.imag]

    for frequency, s21 in zip(network.f, network.s[:, 1, 0], strict=True):
        k0 = 2 * np.pi * frequency / slabs.C
        found.append(complex(*root(miss, [EPS.real, EPS.imag], args=(k0, s21)).x))
    return np.array(found)


def extraction() -> Iterator[Row]:
    network = sample(16001)

    def ours() -> benchctl.Result:
        return benchctl.extract(network, "WR-90", "9.626 mm ± 0.005 mm")

    np.testing.assert_allclose(ours().eps, point_by_point(network), atol=2e-3)
    what = "Extraction with uncertainty, 16,001 points: times faster than SciPy's root finder"
    yield faster(what, best(ours, 10), best(lambda: point_by_point(network), 2), 50)


def techniques() -> Iterator[Row]:
    """Each analysis is a replay of a shipped sequence's dry run."""
    for what, sequence, changes, target in (
        ("A probe's sample, 201 points", "probe-liquid", {"sweep__points": 201}, 2),
        ("A split cylinder's sheet", "split-cylinder", {}, 2),
        ("A cavity's rod", "cavity-rod", {}, None),
        ("Four airlines", "two-airline", {}, None),
        ("Three specimens and their joint fit", "three-specimens", {}, None),
    ):
        seconds = best(partial(benchctl.replay, record(sequence, **changes)), 2)
        met = target is None or seconds < target
        yield f"{what}: seconds", "", seconds, f"< {target}" if target else "none", met
    seconds = best(lambda: lines.traces(np.random.default_rng(0), lines.FIVE), 2)
    yield "Five board lines: seconds", "", seconds, "none", True
    one = benchctl.extract(sample(1601), "WR-90", THICKNESS)
    six = benchctl.Outcome("six", tuple(replace(one, name=f"s{n}") for n in range(6)))
    seconds = best(lambda: benchctl.save(six, next(_FOLDERS)), 3) / 6
    yield "The report, 1,601 points: seconds a sample", "", seconds, "< 0.17", seconds < 0.17


def commands() -> Iterator[Row]:
    sample(1601).write_touchstone("sample")

    def python(*arguments: str) -> str:
        command = [sys.executable, *arguments]
        return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout

    peer = best(lambda: python("-c", "import skrf; skrf.Network('sample.s2p')"), 7)
    for what, line, target in (
        ("`--help`", "--help", 1.5),
        ("`extract --json`", "extract sample.s2p --fixture WR-90 --thickness 9.626mm --json", 4),
        ("The `trl-wr90` dry run and report", "run trl-wr90 --dry-run --yes", 20),
    ):
        ours = best(lambda line=line: python("-m", "benchctl", *line.split()), 5)
        yield within(f"{what}: times scikit-rf reading the file", ours, peer, target)
    Path("many").mkdir()
    for number in range(100):
        shutil.copy("sample.s2p", f"many/{number}.s2p")
    flags = ("--fixture", "WR-90", "--thickness", "9.626mm", "--json")
    one, many = (
        best(lambda given=given: python("-m", "benchctl", "extract", given, *flags), 3)
        for given in ("sample.s2p", "many")
    )
    yield within("100 files of 1,601 points: times one `extract --json`", many, one, 30)


def record(sequence: str, **changes: object) -> Path:
    folder = Path(next(_FOLDERS))
    overrides = {key.replace("__", "."): value for key, value in changes.items()}
    acquire(prepare(sequence, None, True, overrides), folder, benchctl.Operator())
    return folder


def capture() -> Iterator[Row]:
    """The simulated sweep takes no time, so what is left is ours, with the simulator's own work."""

    def run(repeats: int) -> float:
        sweep = {"sweep__points": 1601, "sweep__if_bandwidth": "1 kHz"}
        return best(lambda: record("trl-wr90", steps__1__measure__repeats=repeats, **sweep), 3)

    ours, sweep = (run(21) - run(1)) / 20, 2 * 1601 / 1e3
    yield within("One capture at 1,601 points and 1 kHz: share of the sweep", ours, sweep, 0.05)


def scaling() -> Iterator[Row]:
    def whole(tries: int = 2, **changes: object) -> float:
        def work() -> None:
            folder = record("trl-wr90", **changes)
            benchctl.save(benchctl.replay(folder), f"{folder}-report")

        return best(work, tries)

    def samples(number: int) -> dict[str, object]:
        names = [f"s{index}" for index in range(number)]
        calibrate = {"calibrate": {"method": "trl", "line": "9.626 mm"}}
        return {
            "samples": {name: {"thickness": "5 mm"} for name in names},
            "simulate__samples": {name: {"eps": 3, "tan_delta": 0.01} for name in names},
            "steps": [calibrate, *({"measure": name} for name in names)],
        }

    few, many = (whole(sweep__points=points) for points in (3201, 32001))
    yield within("Ten times the points (32,001): times as long", many, few, 12)
    few, many = whole(**samples(4)), whole(1, **samples(40))
    yield within("Ten times the samples (40): times as long", many, few, 12)
    folder = record("trl-wr90", sweep__points=100_001, simulate__bench="znb")
    command = [sys.executable, "-c", PEAK_MEMORY, str(folder)]
    peak = int(subprocess.run(command, check=True, capture_output=True).stdout) / 1e9
    yield "Replay of 100,001 points, with its report: GB", "", peak, "< 1", peak < 1
    size = Path("replayed/report.html").stat().st_size / 1e6
    yield "That report: MB", "", size, "< 5", size < 5


GROUPS = {
    group.__name__: group
    for group in (calibration, deembedding, extraction, techniques, commands, capture, scaling)
}

if __name__ == "__main__":
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, ", end="")
    print(
        f"Python {platform.python_version()}, NumPy {np.__version__}, scikit-rf {skrf.__version__}"
    )
    print("\n| Measure | Ours, and the peer's | Figure | Target |\n|---|---|---|---|")
    home, missed = Path.cwd(), False
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name in sys.argv[1:] or GROUPS:
            for what, times, figure, target, met in GROUPS[name]():
                print(f"| {what} | {times} | {figure:.3g} | {target}{'' if met else ', MISSED'} |")
                missed |= not met
        os.chdir(home)
    sys.exit(missed)
