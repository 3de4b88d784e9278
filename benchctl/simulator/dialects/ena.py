"""Firmware that numbers its traces: the Keysight ENA and FieldFox, and Copper Mountain's."""

import re
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.simulator import grammar
from benchctl.simulator.dialects import MODELS
from benchctl.simulator.firmware import Reply
from benchctl.simulator.grammar import Command, ScpiError
from benchctl.simulator.hardware import steps
from benchctl.simulator.instrument import SCALAR_FORMATS, Instrument
from benchctl.simulator.model import Model
from benchctl.simulator.state import State

_PRESET_TRACES = ("S11", "S21", "S12", "S22")
_TRACE = "CALCulate#:PARameter#"


class Numbered(Instrument):
    """A trace that is not shown keeps its definition, but cannot be selected."""

    clamps = True
    most_traces: ClassVar[int] = 4
    has_receivers: ClassVar[bool] = False
    users_traces: ClassVar[dict[str, str]] = {"1": "S22", "2": "S12", "3": "S21"}

    def preset(self) -> State:
        model = self.model
        state = State(*model.frequencies, model.if_bandwidths[-1], model.preset_power)
        state.definitions = [_PRESET_TRACES[at % 4] for at in range(self.most_traces)]
        state.receiver_sources = [1] * self.most_traces
        state.traces, state.selected, state.trigger_source = {"1": "S11"}, "1", "INT"
        return state

    def real(self, value: float) -> str:
        return f"{value:+.11E}"

    @property
    def running_free(self) -> bool:
        return self.state.continuous and self.state.trigger_source == "INT"

    def leave_awkward(self) -> None:
        super().leave_awkward()
        state = self.state
        state.definitions[:3] = self.users_traces.values()
        if self.has_receivers:
            state.definitions[1], state.receiver_sources[1] = "R1", 2
        state.sweep_type, state.continuous, state.selected = "POW", False, "2"
        self._show(3)

    def add_commands(self) -> None:
        self.lack("SENS:SEGM:COUN?", "SENS:SEGM:ADD")
        self.on("CALCulate#:PARameter:COUNt", self._set_count)
        self.on_bare("CALCulate#:PARameter:COUNt?", lambda: self.integer(len(self.state.traces)))
        self.on(f"{_TRACE}:DEFine", self._define)
        self.on(f"{_TRACE}:DEFine?", self._definition)
        self.on(f"{_TRACE}:SELect", self._select)
        self.on_bare("CALCulate#[:SELected]:DATA:SDATa?", lambda: self.pairs(self._data()))
        self.on_bare("[SENSe#:]FREQuency:DATA?", lambda: self.transfer(self.axis()))
        self.on_switch("INITiate#:CONTinuous", "continuous")
        self.on_switch("[SENSe#:]CORRection:EXTension[:STATe]", "port_extensions")
        self.on_number("SOURce#:POWer[:LEVel][:IMMediate][:AMPLitude]", "power", *self.model.powers)

    def _index(self, command: Command, shown: bool = False) -> int:
        if not 1 <= (number := command.suffixes[1]) <= self.most_traces:
            raise ScpiError(-114)
        if shown and str(number) not in self.state.traces:
            raise ScpiError(-221)
        return number - 1

    def _show(self, count: int) -> None:
        state = self.state
        every = zip(state.definitions[:count], state.receiver_sources, strict=False)
        state.traces = {
            str(number): what if what.startswith("S") else f"{what},{source}"
            for number, (what, source) in enumerate(every, 1)
        }
        state.selected = state.selected if state.selected in state.traces else "1"

    def _set_count(self, command: Command) -> None:
        self._show(round(self.bounded(command, 1, self.most_traces)))

    def _define(self, command: Command) -> None:
        ports, what = f"[1-{self.model.ports}]", command.one().upper()
        known = f"S{ports}{ports}"
        if self.has_receivers and self.has_ratios:
            known += f"|R{ports}|[{'ABCD'[: self.model.ports]}]"
        if not re.fullmatch(known, what):
            raise ScpiError(-224)
        self.state.definitions[self._index(command)] = what
        self._show(len(self.state.traces))

    def _definition(self, command: Command) -> str:
        return self.state.definitions[self._index(command)]

    def _select(self, command: Command) -> None:
        self.state.selected = str(self._index(command, shown=True) + 1)

    def _data(self) -> Complex:
        """A receiver's wave has the source's level and phase, which only a ratio removes."""
        what, reading = self.state.traces[self.state.selected], self.reading()
        if what.startswith("S"):
            return self.s_parameter(reading, int(what[1]), int(what[2]))
        source, incident = int(what[-1]), 0.3 * np.exp(2j * np.pi * self.axis() * 7e-9)
        port = int(what[1]) if what.startswith("R") else "ABCD".index(what[0]) + 1
        wave: Complex = incident * self.s_parameter(reading, port, source)
        if what.startswith("R"):
            wave = incident if port == source else wave * self.switch_term(reading, port, source)
        return wave


class Ena(Numbered):
    """The E5063A."""

    length_digits = 6
    shared = (*Instrument.shared, "trigger_source", "trigger_average", "scope")
    calibration_names: ClassVar[dict[str, str]] = {"forward": "ERES", "normalised": "RESPT"}

    def add_commands(self) -> None:
        super().add_commands()
        sources = ("INTernal", "EXTernal", "MANual", "BUS")
        self.on_choice("TRIGger[:SEQuence]:SOURce", "trigger_source", *sources)
        self.on_choice("TRIGger[:SEQuence]:SCOPe", "scope", "ALL", "ACTive")
        self.on_switch("TRIGger[:SEQuence]:AVERage", "trigger_average")
        self.on_bare("TRIGger[:SEQuence]:SINGle", self._trigger_all)
        self.on_bare("INITiate#[:IMMediate]", lambda: setattr(self.state, "initiated", True))
        self.on_bare("ABORt", lambda: self.status.busy_for(0))
        self.on_switch("OUTPut[:STATe]", "output")
        self.on_number("SENSe#:AVERage:COUNt", "average_count", 1, 999)
        self.on_switch("SENSe#:CORRection:STATe", "correction")
        self.on("SENSe#:CORRection:TYPE#?", self._calibration_type)
        self.on_switch("CALCulate#:FSIMulator:STATe", "fixturing")
        self.on_bare("SENSe#:SWEep:TIME[:DATA]?", lambda: self.real(self.sweep_time()))
        self.on_bare(
            "SERVice:CHANnel#:TRACe:ACTive?", lambda: self.integer(int(self.state.selected))
        )
        self.on_bare("SERVice:CHANnel:ACTive?", lambda: self.integer(1))
        self.on_bare("SERVice:CHANnel:COUNt?", lambda: self.integer(16))
        self.on_bare("CALCulate#[:SELected]:DATA:FDATa?", self._formatted)
        self.on_bare("SOURce#:POWer:ATTenuation?", lambda: self.integer(0))
        self.on_ignored("DISPlay:SPLit")
        self.on_ignored("DISPlay:WINDow#:ACTivate", 0)

    def _trigger_all(self) -> None:
        """Every channel that waits for a trigger takes its turn."""
        waiting = [n for n, one in self.channels.items() if one.continuous or one.initiated]
        if self.state.trigger_source != "BUS" or self.status.busy or not waiting:
            raise ScpiError(-211, "Trigger ignored")
        for number in waiting:
            with self.addressing(number):
                state = self.state
                state.initiated = False
                self.trigger(
                    state.average_count if state.trigger_average and state.averaging else 1
                )

    def _calibration_type(self, command: Command) -> str:
        state = self.state
        if not self.corrects(state.traces[str(self._index(command, shown=True) + 1)]):
            return "NONE,0,0,0,0"
        ports = sorted(self.all_wired)
        ports = ports[:1] if state.calibration == "one-port" else ports
        kind = self.calibration_names.get(state.calibration, f"SOLT{len(ports)}")
        return ",".join(map(str, [kind, *ports, 0, 0, 0][:5]))

    def _formatted(self) -> str | bytes:
        """Two numbers for each point. Only a Smith or polar format fills the second."""
        trace, shown = self._data(), self.state.trace_formats.get(self.state.selected, "MLOG")
        return self.pairs(SCALAR_FORMATS[shown](trace) + 0j if shown in SCALAR_FORMATS else trace)

    def _set_format(self, command: Command) -> None:
        word = grammar.keyword(command.one(), ("ASCii", "REAL", "REAL32"))
        self.state.data_format = {"REAL": "64", "REAL32": "32"}.get(word, word)

    def _format(self) -> str:
        return {"64": "REAL", "32": "REAL32"}.get(self.state.data_format, "ASC")


class E5071c(Ena):
    most_traces = 16
    has_receivers = True

    def add_commands(self) -> None:
        super().add_commands()
        self.on(f"{_TRACE}:SPORt", self._set_source)
        self.on(f"{_TRACE}:SPORt?", lambda asked: self.integer(self._source(asked)))
        self.on_switch("SENSe#:OFFSet[:STATe]", "frequency_offset")
        self.on_choice("SENSe#:SWEep:GENeration", "generation", "STEPped", "ANALog")

    def _source(self, command: Command) -> int:
        return self.state.receiver_sources[self._index(command)]

    def _set_source(self, command: Command) -> None:
        port = round(self.bounded(command, 1, self.model.ports))
        self.state.receiver_sources[self._index(command)] = port
        self._show(len(self.state.traces))


class CopperMountain(E5071c):
    plus_sign = False
    calibration_names: ClassVar[dict[str, str]] = {"forward": "1PATH", "normalised": "RESPT"}

    def add_commands(self) -> None:
        super().add_commands()
        self.lack("SENS:SWE:TIME?", "SENS:SWE:GEN", "SENS:SWE:GEN?", "CALC:FSIM:STAT?")
        self.on("SENSe#:DATA:CORRdata?", self._by_name)

    def transfer(self, values: Real) -> str:
        """Its socket has no binary, whatever the format."""
        return ",".join(map(self.real, values.tolist()))

    def _definition(self, command: Command) -> str:
        what = super()._definition(command)
        return what if what.startswith("S") else f"{what}({self._source(command)})"

    def _by_name(self, command: Command) -> str | bytes:
        if not (found := re.fullmatch(r"S([12])([12])", command.one().upper())):
            raise ScpiError(-224)
        return self.pairs(self.s_parameter(self.reading(), int(found[1]), int(found[2])))


class FieldFox(Numbered):
    """It has one channel, a linear sweep, no trigger from the bus, and no switch for its source."""

    plus_sign = False

    def preset(self) -> State:
        state = super().preset()
        state.byte_order, state.average_mode, state.if_bandwidth = "SWAP", "SWE", 10e3
        state.power_mode = "HIGH"
        return state

    def leave_awkward(self) -> None:
        super().leave_awkward()
        state = self.state
        state.sweep_type, state.trigger_source, state.output = "LIN", "INT", True
        state.byte_order, state.selected, state.mode = "SWAP", "1", "SA"

    def change(self, key: str, value: Any) -> None:
        super().change(key, value)
        self.state.averaging = self.state.average_count > 1
        if key == "power":
            self.state.power_mode = "MAN"

    def port_powers(self) -> tuple[float, ...]:
        levels = dict(zip(("LOW", "HIGH"), self.model.powers, strict=True))
        return (levels.get(self.state.power_mode, self.state.power),) * 2

    def dispatch(self, command: Command) -> Reply:
        if self.state.mode != "NA" and not command.header.startswith(("*", "INST", "SYST")):
            raise ScpiError(-113)
        return super().dispatch(command)

    def add_commands(self) -> None:
        super().add_commands()
        for header in ("SENS:SWE:TYPE", "SENS:AVER", "FORM:BORD"):
            self.lack(header, f"{header}?")
        self.on("INSTrument[:SELect]", self._set_mode)
        self.on_bare("INSTrument[:SELect]?", lambda: f'"{self.state.mode}"')
        self.on_bare("INITiate[:IMMediate]", self._single)
        self.on_number("[SENSe:]AVERage:COUNt", "average_count", 1, 100)
        self.on_choice("[SENSe:]AVERage:MODE", "average_mode", "SWEep", "POINt")
        self.on_switch("[SENSe:]CORRection:USER[:STATe]", "correction")
        self.on_choice("SOURce:POWer:ALC[:MODE]", "power_mode", "HIGH", "LOW", "MAN")
        self.on_ignored("DISPlay:WINDow:SPLit")
        self.on_bare("DISPlay:WINDow:SPLit?", lambda: "D1")

    def _set_mode(self, command: Command) -> None:
        self.state.mode = grammar.keyword(grammar.string(command.one()), ("CAT", "NA", "SA"))

    def _single(self) -> None:
        if self.state.continuous:
            raise ScpiError(-213)
        self.trigger(self.state.average_count if self.state.average_mode == "POIN" else 1)


_E5071C = Model(
    E5071c,
    identity="Agilent Technologies,E5071C,SIMULATED,B.13.30",
    frequencies=(300e3, 20e9),
    most_points=20001,
    if_bandwidths=steps((1, 1.5, 2, 3, 4, 5, 7), 500e3)[7:],
    powers=(-85.0, 10.0),
    preset_power=-5.0,
    ports=4,
)
MODELS.add("e5071c", _E5071C)
MODELS.add(
    "e5063a",
    replace(
        _E5071C,
        dialect=Ena,
        identity="Keysight Technologies,E5063A,SIMULATED,A.07.06",
        frequencies=(100e3, 18e9),
        most_points=10001,
        if_bandwidths=_E5071C.if_bandwidths[:-2],
        powers=(-20.0, 0.0),
        ports=2,
    ),
)
MODELS.add(
    "copper-mountain",
    Model(
        CopperMountain,
        identity="CMT, M5180, SIMULATED, 25.3.1/2",
        frequencies=(300e3, 18e9),
        most_points=200001,
        if_bandwidths=steps((1, 1.5, 2, 3, 5, 7), 300e3),
        powers=(-40.0, 10.0),
        preset_power=0.0,
    ),
)
MODELS.add(
    "fieldfox",
    Model(
        FieldFox,
        identity="Keysight Technologies,N9918A,SIMULATED,A.12.16",
        frequencies=(30e3, 26.5e9),
        most_points=10001,
        if_bandwidths=(10.0, 30.0, 100.0, 300.0, 1e3, 10e3, 30e3, 100e3),
        powers=(-45.0, 3.0),
        preset_power=-15.0,
    ),
)
