"""Keysight PNAs: the E836x, with firmware A.07 on the B and A.09 on the C, PNA-L and PNA-X.

The E5080 is sold as an ENA, but runs their firmware.
"""

import re
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from benchctl.arrays import Complex, decibels
from benchctl.simulator import grammar
from benchctl.simulator.dialects import MODELS
from benchctl.simulator.grammar import Command, ScpiError
from benchctl.simulator.hardware import steps
from benchctl.simulator.instrument import Instrument
from benchctl.simulator.model import Model
from benchctl.simulator.state import Segment, State

_RATIO = re.compile(r"(?:R1/A|R2/B|R3/C|R4/D|A(\d)/B\1),\d")
_PARAMETER = re.compile(rf"S\d\d|{_RATIO.pattern}|([A-D]|R\d),\d")
_POWERS = ("power", "power_2", "power_3", "power_4")


class Pna(Instrument):
    clamps = True
    shared = (*Instrument.shared, "trigger_source")
    users_traces: ClassVar[dict[str, str]] = {"My gain": "S21", "source_level": "R1,1"}
    options = "010,014,080,081,H11,UNL"
    _in_groups = 1

    def preset(self) -> State:
        power = self.model.preset_power
        bandwidth = 35e3 if ",E836" in self.model.identity else 100e3
        state = State(
            *self.model.frequencies, bandwidth, power, generation="ANAL", average_mode="SWE"
        )
        state.power_2 = state.power_3 = state.power_4 = power
        state.segments = [Segment(*self.model.frequencies)]
        state.traces, state.selected = {"CH1_S11_1": "S11"}, "CH1_S11_1"
        return state

    def real(self, value: float) -> str:
        mantissa, exponent = f"{value:+.11E}".split("E")
        return f"{mantissa}E{int(exponent):+04d}"

    def change(self, key: str, value: Any) -> None:
        new_sweep_type = key == "sweep_type" and value != self.state.sweep_type
        super().change(key, value)
        if new_sweep_type:
            self.state.correction = False
        if new_sweep_type or key == "correction":
            self.state.raw_traces.clear()
        if key in _POWERS and self.state.power_coupled:
            for each in _POWERS:
                setattr(self.state, each, value)

    def port_powers(self) -> tuple[float, ...]:
        return tuple(getattr(self.state, key) for key in _POWERS[: self.model.ports])

    def other_channels_time(self) -> float:
        """The trigger goes through every channel that is not in hold."""
        seconds = 0.0
        for number in self.channels.keys() - {self.channel}:
            with self.addressing(number):
                seconds += 2 * self.sweep_time() * self.running_free
        return seconds

    def leave_awkward(self) -> None:
        super().leave_awkward()
        self.state.power_coupled, self.state.power_2 = False, self.state.power + 2

    def add_commands(self) -> None:
        self.on_bare("*OPT?", lambda: f'"{self.options}"')
        self.on_bare("SYSTem:FPReset", self._empty_preset)
        self.on_bare("SYSTem:ACTive:CHANnel?", lambda: self.integer(1))
        self._add_stimulus_commands()
        self._add_trace_commands()
        self.on_switch("SENSe#:CORRection:EXTension[:STATe]", "port_extensions")
        self.on_switch("CALCulate#:FSIMulator:STATe", "fixturing")
        self.on_switch("SENSe#:FOM[:STATe]", "frequency_offset")
        self.on_bare("CALCulate#:CORRection:TYPE?", self._calibration_type)
        self.on("CALCulate#:CORRection[:STATe]", self._set_trace_correction)
        self.on_bare("CALCulate#:CORRection[:STATe]?", lambda: str(int(self._corrects_selected())))
        if ",A.07." not in self.model.identity:
            self._add_later_commands()

    def _add_stimulus_commands(self) -> None:
        level = "SOURce#:POWer#[:LEVel][:IMMediate][:AMPLitude]"
        self.on_number(level, lambda asked: _POWERS[self.port_of(asked) - 1], *self.model.powers)
        self.on("SOURce#:POWer#:MODE", self._set_source_mode)
        self.on("SOURce#:POWer#:MODE?", self._source_mode)
        self.on_choice("SENSe#:SWEep:GENeration", "generation", "STEPped", "ANALog")
        self.on_switch("SENSe#:SEGMent:ARBitrary", "segments_overlap")
        self.on_switch("SOURce#:POWer#:COUPle", "power_coupled")
        self.on_switch("OUTPut[:STATe]", "output")
        self.on_number("SENSe#:AVERage:COUNt", "average_count", 1, 65536)
        self.on("SENSe#:CORRection[:STATe]", self._set_correction)
        self.on_bare("SENSe#:CORRection[:STATe]?", self._correction)
        self.on("INITiate:CONTinuous", self._set_continuous)
        self.on_bare("INITiate:CONTinuous?", lambda: str(int(self.state.trigger_source != "MAN")))
        self.on_bare("INITiate#[:IMMediate]", self._manual_trigger)
        self.on_bare("ABORt", lambda: self.status.busy_for(0))
        sources = ("IMMediate", "EXTernal", "MANual")
        self.on_choice("TRIGger[:SEQuence]:SOURce", "trigger_source", *sources)
        self.on_number("SENSe#:SWEep:GROups:COUNt", "sweep_count", 1, 2_000_000)
        self.on("SENSe#:SWEep:MODE", self._set_sweep_mode)
        self.on_bare("SENSe#:SWEep:MODE?", self._sweep_mode)
        self.on_bare("SENSe#:SWEep:TIME?", lambda: self.real(self.sweep_time()))
        self.on_bare("SENSe#:X[:VALues]?", lambda: self.transfer(self.axis()))

    def _add_trace_commands(self) -> None:
        self.on("CALCulate#:PARameter[:DEFine]", self._define)
        self.on("CALCulate#:PARameter[:DEFine]:EXTended", self._define_extended)
        self.on("CALCulate#:PARameter:SELect", self._select)
        self.on_bare("CALCulate#:PARameter:SELect?", lambda: f'"{self.state.selected}"')
        self.on_bare("CALCulate#:PARameter:CATalog?", lambda: self._catalogue(","))
        self.on_bare("CALCulate#:PARameter:CATalog:EXTended?", lambda: self._catalogue("_"))
        self.on("CALCulate#:PARameter:DELete[:NAME]", self._delete)
        self.on_bare("CALCulate#:PARameter:DELete:ALL", self._delete_all)
        self.on("CALCulate#:DATA?", self._data)
        self.on("CALCulate#:DATA:SNP?", self._snp)
        self.on("CALCulate#:DATA:SNP:PORTs?", self._snp)
        self.on_choice("MMEMory:STORe:TRACe:FORMat:SNP", "export_format", "AUTO", "RI", "MA", "DB")
        self.on_ignored("DISPlay:WINDow#[:STATe]")
        self.on_ignored("DISPlay:WINDow#:TRACe#:FEED")

    def _add_later_commands(self) -> None:
        """What came between A.08.33 and A.09.33."""
        self.on_choice("SENSe#:AVERage:MODE", "average_mode", "SWEep", "POINt")
        self.on_bare("CALCulate#:X[:VALues]?", lambda: self.transfer(self.axis()))
        self.on("CALCulate#:PARameter:MNUMber[:SELect]", self._select_by_number)
        self.on_bare("CALCulate#:PARameter:MNUMber[:SELect]?", self._selected_number)
        self.on_bare("SYSTem:CHANnels:CATalog?", self._channel_numbers)
        self.on_bare("SYSTem:WINDows:CATalog?", lambda: '"1"')
        self.on_bare("SYSTem:MEASurement:CATalog?", self._numbers)
        self.on_bare("CALCulate#:CORRection[:STATe]:INDicator?", self._indicator)

    def _channel_numbers(self) -> str:
        return '"' + ",".join(map(str, sorted(self.channels))) + '"'

    def _indicator(self) -> str:
        if not self._corrects_selected():
            return "NONE"
        if self.state.delta_match:
            return "DELT"
        return "INT" if self.interpolates() else "MAST"

    def _calibration_type(self) -> str:
        (one, two), every = self.wired, sorted(self.all_wired)
        types = {
            "full": f"Full {len(every)} Port({','.join(map(str, every))})",
            "one-port": f"Full 1 Port({one})",
            "forward": f"EnhancedResp({two},{one})",
            "normalised": f"Response({self._selected()})",
        }
        return f'"{types[self.state.calibration] if self._corrects_selected() else ""}"'

    def _corrects_selected(self) -> bool:
        return self.corrects(self._selected()) and self.state.selected not in self.state.raw_traces

    def _set_trace_correction(self, command: Command) -> None:
        self._selected()
        state = self.state
        if not grammar.boolean(command.one()):
            state.raw_traces.add(state.selected)
        elif state.correction:
            state.raw_traces.discard(state.selected)
        else:
            raise ScpiError(-221)

    def _empty_preset(self) -> None:
        self.reset()
        self._delete_all()

    def _set_source_mode(self, command: Command) -> None:
        self.switch_source(command, grammar.keyword(command.one(), ("AUTO", "OFF")) == "AUTO")

    def _source_mode(self, command: Command) -> str:
        return "OFF" if self.port_of(command) in self.state.sources_off else "AUTO"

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
        self.trigger(1)

    def _set_sweep_mode(self, command: Command) -> None:
        mode = grammar.keyword(command.one(), ("HOLD", "CONTinuous", "GROups", "SINGle"))
        self.status.busy_for(0)
        self._in_groups = self.channel
        if mode in ("GRO", "SING") and self.state.trigger_source == "IMM":
            self.trigger(self.state.sweep_count if mode == "GRO" else 1)
            mode = "HOLD"
        self.state.sweep_mode = mode

    def _sweep_mode(self) -> str:
        running = self.status.busy and self.channel == self._in_groups
        return "GRO" if running else self.state.sweep_mode

    def _define(self, command: Command) -> None:
        name, *rest = command.between(2, 3)
        self._add(name, re.sub(r"^(R[12])([AB])", r"\1/\2", ",".join(rest).upper()))

    def _define_extended(self, command: Command) -> None:
        name, parameter = command.exactly(2)
        self._add(name, parameter.strip("'\"").upper().replace(" ", ""))

    def _add(self, name: str, parameter: str) -> None:
        ports = {int(digit) for digit in parameter if digit.isdecimal()}
        known = _PARAMETER.fullmatch(parameter) and ports <= set(range(1, self.model.ports + 1))
        if not known or (_RATIO.fullmatch(parameter) and not self.has_ratios):
            raise ScpiError(-224)
        if grammar.string(name) in self.state.traces:
            raise ScpiError(104, "Duplicate measurement name")
        self.state.traces[grammar.string(name)] = parameter

    def _select(self, command: Command) -> None:
        self.state.selected = self._existing(command)

    def _select_by_number(self, command: Command) -> None:
        names = dict(enumerate(self.state.traces, 1))
        if (number := grammar.number(command.one(), 1, len(names))) not in names:
            raise ScpiError(106, "Requested measurement not found")
        self.state.selected = names[int(number)]

    def _selected_number(self) -> str:
        self._selected()
        return self.integer(list(self.state.traces).index(self.state.selected) + 1)

    def _numbers(self) -> str:
        return '"' + ",".join(str(index + 1) for index in range(len(self.state.traces))) + '"'

    def _delete(self, command: Command) -> None:
        name = self._existing(command)
        del self.state.traces[name]
        if name == self.state.selected:
            self.state.selected = ""

    def _delete_all(self) -> None:
        self.state.traces, self.state.selected = {}, ""

    def _catalogue(self, before_port: str) -> str:
        traces = self.state.traces.items()
        listed = ",".join(f"{name},{what.replace(',', before_port)}" for name, what in traces)
        return f'"{listed or "NO CATALOG"}"'

    def _data(self, command: Command) -> str | bytes:
        return self.trace_data(command, self._trace(self._selected()))

    def _trace(self, parameter: str) -> Complex:
        reading = self.reading()
        trace: Complex = np.ones(len(reading.s), dtype=complex)  # a lone receiver
        if parameter.startswith("S"):
            trace = self.s_parameter(reading, int(parameter[1]), int(parameter[2]))
        elif _RATIO.fullmatch(parameter):
            trace = self.switch_term(reading, int(parameter[1]), int(parameter[-1]))
        return trace

    def _snp(self, command: Command) -> str | bytes:
        """Nine runs: the frequencies, then two for each parameter in Touchstone's order."""
        self._selected()
        if command.between(0, 1) and command.one().strip("'\"") not in ("2", "1,2"):
            raise ScpiError(-224)
        state, reading, runs = self.state, self.reading(), [self.axis()]
        for to, source in ((1, 1), (2, 1), (1, 2), (2, 2)):
            trace = self.s_parameter(reading, to, source)
            if not state.correction and f"S{to}{source}" not in state.traces.values():
                runs += [np.zeros(len(trace))] * 2
            elif state.export_format == "RI":
                runs += [trace.real, trace.imag]
            else:
                size = np.abs(trace) if state.export_format == "MA" else decibels(trace)
                runs += [size, np.angle(trace, deg=True)]
        return self.transfer(np.concatenate(runs))


class E5080(Pna):
    """It also reads a trace by its number, with no need to select it."""

    def add_commands(self) -> None:
        super().add_commands()
        self.on("CALCulate#:MEASure#:DATA:SDATa?", self._numbered_data)
        self.on_bare("CALCulate#:MEASure#:X[:VALues]?", lambda: self.transfer(self.axis()))

    def _numbered_data(self, command: Command) -> str | bytes:
        parameters = dict(enumerate(self.state.traces.values(), 1))
        if command.suffixes[1] not in parameters:
            raise ScpiError(106, "Requested measurement not found")
        return self.pairs(self._trace(parameters[command.suffixes[1]]))


_E8364C = Model(
    Pna,
    identity="Agilent Technologies,E8364C,SIMULATED,A.09.42.12",
    frequencies=(10e6, 50e9),
    most_points=32001,
    if_bandwidths=(1.0, *steps((1, 1.5, 2, 3, 5, 7), 30e3)[2:], 35e3, 40e3),
    powers=(-87.0, 5.0),
    preset_power=-17.0,
)


def _e836x(name: str, highest: float) -> Model:
    """The C runs the later firmware."""
    version, points = ("A.09.42.12", 32001) if name.endswith("C") else ("A.07.50.67", 16001)
    identity = f"Agilent Technologies,{name},SIMULATED,{version}"
    return replace(_E8364C, identity=identity, frequencies=(10e6, highest), most_points=points)


for _number, _highest in {2: 20e9, 3: 40e9, 4: 50e9}.items():
    for _letter in "BC":
        MODELS.add(f"e836{_number}{_letter.lower()}", _e836x(f"E836{_number}{_letter}", _highest))
# The 67 GHz model of the B's generation is the E8361A.
for _name, _sold_as in {"e8361a": "E8361A", "e8361b": "E8361A", "e8361c": "E8361C"}.items():
    MODELS.add(_name, _e836x(_sold_as, 67e9))
for _letter in "BC":
    _model = _e836x(f"E8364{_letter}", 50e9).with_heads((75e9, 110e9))
    MODELS.add(f"e8364{_letter.lower()}-n5260a", _model)
_PNA_X = replace(
    _E8364C,
    identity="Keysight Technologies,N5245A,SIMULATED,A.10.49.04",
    most_points=100001,
    if_bandwidths=(1.0, *steps((1, 1.5, 2, 3, 5, 7), 5e6)[2:]),
    powers=(-90.0, 13.0),
    preset_power=-5.0,
    ports=4,
)
MODELS.add("pna-x", _PNA_X)
MODELS.add(
    "e5080",
    replace(
        _PNA_X,
        dialect=E5080,
        identity="Keysight Technologies,E5080B,SIMULATED,A.14.10.03",
        frequencies=(9e3, 20e9),
    ),
)
MODELS.add(
    "pna-l",
    replace(
        _PNA_X,
        identity="Keysight Technologies,N5232A,SIMULATED,A.10.49.04",
        frequencies=(300e3, 20e9),
        ports=2,
        one_reference=True,
    ),
)
