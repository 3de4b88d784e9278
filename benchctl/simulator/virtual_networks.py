"""What an R&S can embed, de-embed and renormalise."""

from functools import partial

from benchctl.simulator import grammar
from benchctl.simulator.grammar import Command
from benchctl.simulator.instrument import Instrument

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
