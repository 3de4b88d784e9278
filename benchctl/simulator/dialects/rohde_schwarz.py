"""Rohde & Schwarz: the ZVA and ZVT, and the later ZNB, ZNC and ZNA."""

import itertools
import math
import re
from dataclasses import replace
from functools import partial
from typing import ClassVar

from benchctl.arrays import Complex
from benchctl.simulator import grammar
from benchctl.simulator.dialects import MODELS
from benchctl.simulator.firmware import Reply
from benchctl.simulator.grammar import Command, ScpiError
from benchctl.simulator.hardware import steps
from benchctl.simulator.instrument import Instrument
from benchctl.simulator.model import Model
from benchctl.simulator.state import State

_S_PARAMETER = re.compile(r"S(\d)(\d)")
_SWITCH_TERM = re.compile(r"A(\d)D(\d)(?:SAM|AVG)?/B\1D\2(?:SAM|AVG)?")
_SWEEP_END = grammar.header_pattern("[SENSe#:]FREQuency:STARt|STOP?")
_GROUP = "Ch1_SG_"
_NETWORKS = ("SENDed:DEEMbedding", "SENDed:EMBedding", "PPAir:DEEMbedding", "PPAir:EMBedding")


class VirtualNetworks:
    def __init__(self, instrument: Instrument) -> None:
        self._instrument = instrument
        for network in _NETWORKS:
            notation = f"CALCulate#:TRANsform:VNETworks:{network}#[:STATe]"
            instrument.on(notation, partial(self._switch, network))
            instrument.on(f"{notation}?", partial(self._state, network))
        instrument.on("[SENSe#:]PORT#:ZREFerence", self._set_impedance)
        instrument.on("[SENSe#:]PORT#:ZREFerence?", self._impedance)

    def _name(self, network: str, command: Command) -> str:
        return f"{grammar.short(network)}{self._instrument.port_of(command)}"

    def _switch(self, network: str, command: Command) -> None:
        on = self._instrument.state.networks
        (on.add if grammar.boolean(command.one()) else on.discard)(self._name(network, command))

    def _state(self, network: str, command: Command) -> str:
        return str(int(self._name(network, command) in self._instrument.state.networks))

    def _set_impedance(self, command: Command) -> None:
        parts = (grammar.number(part, -1e7, 1e7) for part in command.between(1, 2))
        self._instrument.state.impedances[self._instrument.port_of(command)] = complex(*parts)

    def _impedance(self, command: Command) -> str:
        ohms = self._instrument.state.impedances.get(self._instrument.port_of(command), 50 + 0j)
        return ",".join(map(self._instrument.real, (ohms.real, ohms.imag)))


class RohdeSchwarz(Instrument):
    clamps = False
    plus_sign = False
    users_traces: ClassVar[dict[str, str]] = {"Match": "S11", "Isolation": "S12"}

    def preset(self) -> State:
        state = State(*self.model.frequencies, 10e3, self.model.preset_power, byte_order="SWAP")
        state.traces, state.selected, state.average_mode = {"Trc1": "S21"}, "Trc1", "AUTO"
        return state

    def real(self, value: float) -> str:
        return f"{value:.12G}"

    def source_of(self, parameter: str) -> int:
        return int(parameter[2 if parameter.startswith("S") else 3])

    def describe(self, error: ScpiError, message: str) -> ScpiError:
        """The text echoes the command, and for a value out of range its line feed too."""
        ending = "\n" if error.code == -222 else ""
        return ScpiError(error.code, f"{error.text};{message[:200]}{ending}")

    def add_commands(self) -> None:
        model = self.model
        self.on_bare("*OPT?", lambda: "0")
        self.on_bare("SYSTem:FPReset", self.reset)
        self.on_bare("SYSTem:LANGuage?", lambda: "'SCPI'")
        self.on_bare("SYSTem:ERRor:ALL?", self._all_errors)
        self.on("SYSTem:FREQuency?", self._frequency_limit)
        self.on_switch("SYSTem:DISPlay:UPDate", "display")
        self.on_bare("INSTrument:PORT:COUNt?", lambda: str(model.ports))
        self.on_bare("INSTrument:NSELect?", lambda: "1")
        self.on_ignored("INSTrument:NSELect")
        self.on_bare("CONFigure:CHANnel#:CATalog?", self._channel_names)
        self.on_bare("@LOC", lambda: setattr(self, "remote", False))
        self.on_ignored("@REM", 0)
        self.on_number("SOURce#:POWer#[:LEVel][:IMMediate][:AMPLitude]", "power", *model.powers)
        self.on("SOURce#:POWer#:STATe", lambda c: self.switch_source(c, grammar.boolean(c.one())))
        self.on("SOURce#:POWer#:STATe?", self._source_state)
        self.on_switch("[SENSe#:]CORRection:OFFSet#:STATe", "port_extensions")
        VirtualNetworks(self)
        self.on("[SENSe#:]FREQuency:CONVersion", self._set_conversion)
        self.on_bare(
            "[SENSe#:]FREQuency:CONVersion?",
            lambda: "ARB" if self.state.frequency_offset else "FUND",
        )
        self.on_switch("OUTPut#[:STATe]", "output")
        self.on_number("[SENSe#:]AVERage:COUNt", "average_count", 1, 1000)
        self.on_number("[SENSe#:]SWEep:COUNt", "sweep_count", 1, 100_000)
        self.on_bare("[SENSe#:]SWEep:TIME?", self._linear_time)
        self.on_bare("[SENSe#:]SEGMent:SWEep:TIME:SUM?", self._whole_time)
        self.on_switch("[SENSe#:]CORRection[:STATe]", "correction")
        self.on_bare("[SENSe#:]CORRection:SSTate?", self._calibration_label)
        self.on("[SENSe#:]CORRection:DATA:PARameter#?", self._calibration_parameter)
        self.on_bare(
            "[SENSe#:]CORRection:DATA:PARameter:COUNt?", lambda: str(len(self.calibrations()))
        )
        self._on_continuous("INITiate#:CONTinuous")
        self.on_bare("INITiate#[:IMMediate]", self._initiate)
        self.on_choice("INITiate#[:IMMediate]:SCOPe", "scope", "ALL", "SINGle")
        sources = ("IMMediate", "EXTernal", "MANual")
        self.on_choice("TRIGger#[:SEQuence]:SOURce", "trigger_source", *sources)
        self._add_trace_commands()

    def calibrations(self) -> list[tuple[str, tuple[int, ...]]]:
        """The method and the ports of each one that the channel holds."""
        one, two = self.wired
        kinds: dict[str, list[tuple[str, tuple[int, ...]]]] = {
            "full": [("TOSM", self.all_wired)],
            "one-port": [("FOP", (one,))],
            "forward": [("OPTP", (one, two))],
            "normalised": [("FRTR", (one, two)), ("REFL", (one,)), ("RSH", (two,))],
        }
        return [] if self.state.calibrated is None else kinds[self.state.calibration]

    def logical_ports(self) -> list[int]:
        """The test port behind each port that a parameter can name, from 1."""
        every = range(1, self.model.ports + 1)
        return [port for port in every if port not in self.state.disabled_ports]

    def _whole_time(self) -> str:
        return self.real(self.passes() * self.sweep_time())

    def _linear_time(self) -> str:
        """It knows nothing of the segments."""
        share = self.state.points / len(self.axis())
        return self.real(share * self.passes() * self.sweep_time())

    def _calibration_parameter(self, command: Command) -> str:
        if not 1 <= command.suffixes[1] <= len(self.calibrations()):
            raise ScpiError(-114)
        method, ports = self.calibrations()[command.suffixes[1] - 1]
        asked = grammar.keyword(command.one(), ("TYPE", "PORTs"))
        return method if asked == "TYPE" else ",".join(map(str, sorted(ports)))

    def _add_trace_commands(self) -> None:
        self.on("CALCulate#:PARameter:SDEFine", self._define)
        self.on("CALCulate#:PARameter:MEASure", self._measure)
        self.on("CALCulate#:PARameter:MEASure?", self._measured)
        self.on("CALCulate#:PARameter:SELect", self._select)
        self.on_bare("CALCulate#:PARameter:SELect?", lambda: f"'{self.state.selected}'")
        self.on_bare("CALCulate#:PARameter:CATalog?", self._catalogue)
        self.on("CALCulate#:PARameter:DELete", lambda c: self._remove(self._existing(c.one())))
        self.on_bare("CALCulate#:PARameter:DELete:ALL|CALL", lambda: self._remove_all(""))
        self.on("CALCulate#:PARameter:DEFine:SGRoup", self._define_group)
        self.on_bare("CALCulate#:PARameter:DEFine:SGRoup?", self._group)
        self.on_bare("CALCulate#:PARameter:DELete:SGRoup", lambda: self._remove_all(_GROUP))
        self.on("CALCulate#:DATA?", self._data)
        self.on("CALCulate#:DATA:SGRoup?", lambda c: self._several(c, _matrix(self.state.group)))
        self.on("CALCulate#:DATA:CALL?", lambda c: self._several(c, self._available()))
        self.on_bare("CALCulate#:DATA:CALL:CATalog?", lambda: f"'{','.join(self._available())}'")
        self.on_bare("CALCulate#:DATA:STIMulus?", lambda: self.transfer(self.axis()))
        self.on_ignored("DISPlay[:WINDow#]:STATe")
        self.on_ignored("DISPlay[:WINDow#]:TRACe#:FEED|EFEed")

    def _on_continuous(self, notation: str) -> None:
        def write(command: Command) -> None:
            self.state.continuous = grammar.boolean(command.one())
            self.status.busy_for(0)

        self.on(notation, write)
        self.on_bare(f"{notation}?", lambda: str(int(self.state.continuous)))

    def _all_errors(self) -> str:
        return ",".join(self.next_error() for _ in range(len(self.status.errors) or 1))

    def _frequency_limit(self, command: Command) -> str:
        return self.real(grammar.number(command.one(), *self.model.frequencies))

    def _channel_names(self) -> str:
        return "'" + ",".join(f"{number},Ch{number}" for number in sorted(self.channels)) + "'"

    def _source_state(self, command: Command) -> str:
        return str(int(self.port_of(command) not in self.state.sources_off))

    def _set_conversion(self, command: Command) -> None:
        kind = grammar.keyword(command.one(), ("FUNDamental", "ARBitrary"))
        self.state.frequency_offset = kind == "ARB"

    def _calibration_label(self) -> str:
        """Of the selected trace."""
        if self.state.calibrated is None:
            return "''"
        if not self.corrects(self.state.traces.get(self.state.selected, "")):
            return "'Cal Off'"
        return "'Cal int'" if self.interpolates() else "'Cal'"

    def _initiate(self) -> None:
        if self.state.continuous:
            raise ScpiError(-213)
        if self.state.trigger_source == "IMM":
            self.trigger(self.state.sweep_count)
        else:
            self.status.busy_for(math.inf)

    def _find(self, argument: str) -> str | None:
        wanted = grammar.string(argument).upper()
        return next((name for name in self.state.traces if name.upper() == wanted), None)

    def _existing(self, argument: str) -> str:
        if (name := self._find(argument)) is None:
            raise ScpiError(-224)
        return name

    def _parameter(self, text: str) -> str:
        found = _S_PARAMETER.fullmatch(text.upper()) or _SWITCH_TERM.fullmatch(text.upper())
        found = found if self.has_ratios or "/" not in text else None
        highest = len(self.logical_ports())
        if not found or not all(1 <= int(port) <= highest for port in found.groups()):
            raise ScpiError(-224)
        return found[0]

    def _define(self, command: Command) -> None:
        """A name that is in use is replaced, and the new trace becomes the active one."""
        argument, parameter = command.exactly(2)
        name = self._find(argument) or grammar.string(argument)
        self.state.traces[name] = self._parameter(grammar.string(parameter))
        self.state.selected = name

    def _measure(self, command: Command) -> None:
        name, parameter = command.exactly(2)
        self.state.traces[self._existing(name)] = self._parameter(grammar.string(parameter))

    def _measured(self, command: Command) -> str:
        return f"'{self.state.traces[self._existing(command.one())]}'"

    def _select(self, command: Command) -> None:
        self.state.selected = self._existing(command.one())

    def _catalogue(self) -> str:
        return "'" + ",".join(f"{name},{what}" for name, what in self.state.traces.items()) + "'"

    def _remove(self, name: str) -> None:
        del self.state.traces[name]
        if name == self.state.selected:
            self.state.selected = next(reversed(self.state.traces), "")

    def _remove_all(self, prefix: str) -> None:
        for name in [name for name in self.state.traces if name.startswith(prefix)]:
            self._remove(name)
        self.state.group = ()

    def _define_group(self, command: Command) -> None:
        highest = self.model.ports
        ports = tuple(int(grammar.number(port, 1, highest)) for port in command.between(1, highest))
        if list(ports) != sorted(set(ports)) or ports[0] < 1 or ports[-1] > highest:
            raise ScpiError(-222)
        self._remove_all(_GROUP)
        self.state.traces |= {_GROUP + name: name for name in _matrix(ports)}
        self.state.group = ports

    def _group(self) -> str:
        return ",".join(map(str, self.state.group)) or "NONE"

    def _available(self) -> list[str]:
        if self.state.correction:
            return _matrix(tuple(sorted(self.wired)))
        return sorted(filter(_S_PARAMETER.fullmatch, set(self.state.traces.values())))

    def _traces(self, parameters: list[str]) -> list[Complex]:
        reading, ports = self.reading(), self.logical_ports()
        return [
            self.s_parameter(reading, ports[int(name[1]) - 1], ports[int(name[2]) - 1])
            if name.startswith("S")
            else self.switch_term(reading, int(name[1]), int(name[3]))
            for name in parameters
        ]

    def _data(self, command: Command) -> str | bytes:
        if self.state.selected not in self.state.traces:
            raise ScpiError(-221)
        return self.trace_data(command, *self._traces([self.state.traces[self.state.selected]]))

    def _several(self, command: Command, parameters: list[str]) -> str | bytes:
        grammar.keyword(command.one(), ("SDATa",))
        if not parameters:
            raise ScpiError(-221)
        return self.pairs(*self._traces(parameters))


class Zva(RohdeSchwarz):
    shared = (*RohdeSchwarz.shared, "continuous", "scope")

    def add_commands(self) -> None:
        super().add_commands()
        self.on_switch("[SENSe#:]SEGMent:OVERlap", "segments_overlap")

    def _catalogue(self) -> str:
        return super()._catalogue().upper()


class Znb(RohdeSchwarz):
    def preset(self) -> State:
        return replace(super().preset(), segments_overlap=True)

    @property
    def correcting(self) -> bool:
        """A calibration holds only for the mode, stepped or swept, in which it was made."""
        return self.state.correction and self.state.generation == self.state.calibrated_generation

    def dispatch(self, command: Command) -> Reply:
        """In CW mode the sweep has no ends, and a query for one gets no reply."""
        if found := _SWEEP_END.fullmatch(command.header):
            channel = self.channels.get(int(found[1] or 1))
            if channel is not None and channel.sweep_type == "CW":
                raise ScpiError(-221)
        return super().dispatch(command)

    def add_commands(self) -> None:
        super().add_commands()
        self.on_choice("[SENSe#:]SWEep:GENeration", "generation", "STEPped", "ANALog")
        self.on("SOURce#:LPORt#?", self._test_port)
        modes = ("AUTO", "FLATten", "REDuce", "MOVing")
        self.on_choice("[SENSe#:]AVERage:MODE", "average_mode", *modes)
        self._on_continuous("INITiate:CONTinuous:ALL")
        self.on_bare("INITiate[:IMMediate]:ALL", self._initiate)
        self.on_number("[SENSe:]SWEep:COUNt:ALL", "sweep_count", 1, 100_000)
        self.on("CALCulate:DATA:TRACe?", self._named_data)
        self.on_ignored("CONFigure:CHANnel#:MEASure[:STATe]")
        self.on_bare("CONFigure:CHANnel#:MEASure[:STATe]?", lambda: "1")
        self.on_ignored("DISPlay:LAYout")
        self.on_ignored("DISPlay:LAYout:GRID", 2)

    def _test_port(self, command: Command) -> str:
        if self.port_of(command) > len(ports := self.logical_ports()):
            raise ScpiError(-114)
        return str(ports[self.port_of(command) - 1])

    def _named_data(self, command: Command) -> str | bytes:
        name, kind = command.exactly(2)
        parameter = self.state.traces[self._existing(name)]
        return self._several(replace(command, arguments=[kind]), [parameter])


def _matrix(ports: tuple[int, ...]) -> list[str]:
    """Row by row: S11, S12, S21, S22."""
    return [f"S{to}{source}" for to, source in itertools.product(ports, repeat=2)]


_ZVA = Model(
    Zva,
    identity="Rohde&Schwarz,ZVA50-4Port,SIMULATED,3.90",
    frequencies=(10e6, 50e9),
    most_points=60001,
    if_bandwidths=steps((1, 2, 5), 1e6),
    powers=(-150.0, 20.0),
    preset_power=-10.0,
    ports=4,
)
_ZNB = replace(
    _ZVA,
    dialect=Znb,
    identity="Rohde-Schwarz,ZNB20-4Port,SIMULATED,2.90.1.125",
    frequencies=(100e3, 20e9),
    most_points=100001,
    if_bandwidths=steps((1, 1.5, 2, 3, 5, 7), 1e6),
)
MODELS.add("zva", _ZVA)
MODELS.add("znb", _ZNB)
MODELS.add(
    "zna",
    replace(_ZNB, identity="Rohde-Schwarz,ZNA43-4Port,SIMULATED,2.73", frequencies=(10e6, 43.5e9)),
)
MODELS.add(
    "zvt",
    replace(
        _ZVA, identity="Rohde&Schwarz,ZVT20-6Port,SIMULATED,3.90", frequencies=(10e6, 20e9), ports=6
    ),
)
MODELS.add(
    "znc",
    replace(
        _ZNB,
        identity="Rohde-Schwarz,ZNC3-2Port,SIMULATED,2.90.1.125",
        frequencies=(9e3, 3e9),
        most_points=5001,
        if_bandwidths=steps((1, 1.5, 2, 3, 5, 7), 300e3),
        ports=2,
    ),
)
