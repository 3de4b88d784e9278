"""For a dry run on a bench that has no simulated firmware: a folder, or a plug-in's analyser."""

import itertools

import numpy as np

from benchctl.files.touchstone import touchstone_text
from benchctl.files.writing import write_file
from benchctl.instruments.analyser import Analyser, Place, Reading, Stimulus, Wanted
from benchctl.instruments.folder import Folder
from benchctl.instruments.settings import Settings
from benchctl.instruments.waiting import Progress
from benchctl.simulator import bench as simulated

_DEFAULT_SWEEP = Settings(1e9, 10e9, 201)


class StandIn(Analyser):
    """Sweeps the simulated bench as it is asked to."""

    def __init__(self, place: Place, bench: simulated.SimulatedBench, switch_terms: bool) -> None:
        super().__init__(place)
        self._simulated, self.gives_switch_terms = bench, switch_terms

    def identify(self) -> str:
        return f"SIMULATED stand-in for the {self.driver.model}"

    def set_up(self, sweep: Stimulus) -> Settings:
        low, high = self.bench.covers(self.driver)
        start = sweep.start or (_DEFAULT_SWEEP.start if low < _DEFAULT_SWEEP.start < high else low)
        stop = sweep.stop or (_DEFAULT_SWEEP.stop if start < _DEFAULT_SWEEP.stop < high else high)
        points = sweep.points or min(_DEFAULT_SWEEP.points, self.driver.limits.points)
        whole = sweep.model_copy(update={"start": start, "stop": stop, "points": points})
        self._frequency, self._averages = np.asarray(whole.frequencies()), sweep.averages
        self._bandwidth = sweep.if_bandwidth or 1e3
        return Settings(
            start, stop, points, self._bandwidth, sweep.power, sweep.averages, spacing=sweep.kind
        )

    def sweep(self, wanted: Wanted, progress: Progress) -> Reading:
        settings = (self._frequency, self._bandwidth, 0.0, self._averages, wanted.corrected)
        self._simulated.sleep(2 * self._averages * len(self._frequency) / self._bandwidth)
        made = self._simulated.measure(simulated.Stimulus(*settings))
        return Reading(self._frequency, made.s, (made.forward, made.reverse))

    def put_back(self) -> None:
        """It has no settings."""


class SavedSweeps(Folder):
    """The real thing, on a scratch folder into which a stand-in saves whenever it is asked."""

    def __init__(self, place: Place, bench: simulated.SimulatedBench) -> None:
        super().__init__(place)
        self._analyser, self._numbers = StandIn(place, bench, True), itertools.count(1)

    def set_up(self, sweep: Stimulus) -> None:
        super().set_up(sweep)
        self._analyser.set_up(sweep)

    def sweep(self, wanted: Wanted, progress: Progress) -> Reading:
        made = self._analyser.sweep(wanted, progress)
        s = made.s
        if self._parts and made.switch_terms:
            s = np.zeros_like(s)
            s[:, 1, 0], s[:, 0, 1] = made.switch_terms
        text = touchstone_text(made.frequency, s, ["benchctl SIMULATED sweep"])
        write_file(self.path / f"sweep-{next(self._numbers)}.s2p", text)
        return super().sweep(wanted, progress)
