"""The Keysight PNA E836x."""

import numpy as np

from benchctl.simulator import grammar
from benchctl.simulator.dialects import MODELS
from benchctl.simulator.grammar import Command, ScpiError
from benchctl.simulator.instrument import Instrument, Model, State

_BANDWIDTHS = (
    *(
        step * 10.0**decade
        for decade in range(4)
        for step in (1, 1.5, 2, 3, 5, 7)
        if step * 10**decade != 1.5
    ),
    *(10e3, 15e3, 20e3, 30e3, 35e3, 40e3),
)
E8364C = Model(
    identity="Agilent Technologies,E8364C,SIMULATED,A.09.42.12",
    frequencies=(10e6, 50e9),
    most_points=32001,
    if_bandwidths=_BANDWIDTHS,
    powers=(-87.0, 5.0),
    preset_power=-17.0,
)
_PARAMETERS = ("S11", "S21", "S12", "S22", "R2B,1", "R1A,2")


class Pna(Instrument):
    def preset(self) -> State:
        state = State(*self.model.frequencies, if_bandwidth=35e3, power=self.model.preset_power)
        state.traces, state.selected = {"CH1_S11_1": "S11"}, "CH1_S11_1"
        return state

    def real(self, value: float) -> str:
        mantissa, exponent = f"{value:+.11E}".split("E")
        return f"{mantissa}E{int(exponent):+04d}"

    def integer(self, value: int) -> str:
        return f"{value:+d}"

    def add_commands(self) -> None:
        self.on_choice("SENSe#:SWEep:TYPE", "sweep_type", "LINear", "LOGarithmic", "POWer", "CW")
        self.on_number("SENSe#:AVERage:COUNt", "average_count", 1, 65536)
        self.on_switch("OUTPut[:STATe]", "output")
        self.on("SENSe#:CORRection[:STATe]", self._set_correction)
        self.on_bare("SENSe#:CORRection[:STATe]?", self._correction)
        self.on("INITiate:CONTinuous", self._set_continuous)
        self.on_bare("INITiate:CONTinuous?", lambda: str(int(self.state.trigger_source != "MAN")))
        self.on_bare("INITiate#[:IMMediate]", self._manual_trigger)
        sources = ("IMMediate", "EXTernal", "MANual")
        self.on_choice("TRIGger[:SEQuence]:SOURce", "trigger_source", *sources)
        self.on_number("SENSe#:SWEep:GROups:COUNt", "sweep_count", 1, 2e6)
        self.on("SENSe#:SWEep:MODE", self._set_sweep_mode)
        self.on_bare("SENSe#:SWEep:MODE?", lambda: self.state.sweep_mode)
        self.on("CALCulate#:PARameter[:DEFine]", self._define)
        self.on("CALCulate#:PARameter:SELect", self._select)
        self.on_bare("CALCulate#:PARameter:SELect?", lambda: f'"{self.state.selected}"')
        self.on_bare("CALCulate#:PARameter:CATalog?", self._catalogue)
        self.on("CALCulate#:PARameter:DELete[:NAME]", self._delete)
        self.on("CALCulate#:DATA?", self._data)
        self.on_bare("SENSe#:X[:VALues]?", lambda: self.transfer(self.axis()))

    def _selected(self) -> str:
        if self.state.selected not in self.state.traces:
            raise ScpiError(103, "CALC measurement selection set to none")
        return self.state.traces[self.state.selected]

    def _existing(self, command: Command) -> str:
        name = grammar.string(command.one())
        if name not in self.state.traces:
            raise ScpiError(106, "Requested measurement not found")
        return name

    def _set_correction(self, command: Command) -> None:
        self._selected()
        self.change("correction", grammar.boolean(command.one()))

    def _correction(self) -> str:
        self._selected()
        return str(int(self.state.correction))

    def _set_continuous(self, command: Command) -> None:
        self.state.trigger_source = "IMM" if grammar.boolean(command.one()) else "MAN"

    def _manual_trigger(self) -> None:
        if self.state.trigger_source != "MAN":
            raise ScpiError(-213)
        self.sweep(1)

    def _set_sweep_mode(self, command: Command) -> None:
        mode = grammar.keyword(command.one(), ("HOLD", "CONTinuous", "GROups", "SINGle"))
        if mode in ("GRO", "SING") and self.state.trigger_source == "IMM":
            self.sweep(self.state.sweep_count if mode == "GRO" else 1)
            mode = "HOLD"
        self.state.sweep_mode = mode

    def _define(self, command: Command) -> None:
        name, *rest = command.exactly(min(max(len(command.arguments), 2), 3))
        parameter = ",".join(rest).upper()
        if parameter not in _PARAMETERS:
            raise ScpiError(-224)
        if grammar.string(name) in self.state.traces:
            raise ScpiError(104, "Duplicate measurement name")
        self.state.traces[grammar.string(name)] = parameter

    def _select(self, command: Command) -> None:
        self.state.selected = self._existing(command)

    def _delete(self, command: Command) -> None:
        name = self._existing(command)
        del self.state.traces[name]
        if name == self.state.selected:
            self.state.selected = ""

    def _catalogue(self) -> str:
        listed = ",".join(f"{name},{parameter}" for name, parameter in self.state.traces.items())
        return f'"{listed or "NO CATALOG"}"'

    def _data(self, command: Command) -> str | bytes:
        grammar.keyword(command.one(), ("SDATA",))
        parameter, reading = self._selected(), self.reading()
        if parameter.startswith("S"):
            trace = reading.s[:, int(parameter[1]) - 1, int(parameter[2]) - 1]
        else:
            trace = reading.forward if parameter == "R2B,1" else reading.reverse
        return self.transfer(np.ascontiguousarray(trace).view(float))


MODELS.add("e8364c", lambda bench: Pna(E8364C, bench))
