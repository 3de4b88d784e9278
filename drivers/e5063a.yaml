# Keysight (Agilent) ENA E5063A. It has four traces, and none of single receivers.
extends: e5071c
model: E5063A
identity: "^(Agilent|Keysight) Technologies,E5063A,"
limits: {lowest_frequency: 100 kHz, highest_frequency: 18 GHz, points: 10001, ports: 2}
commands: {switch_term: null, trace_source: null, sweep_generation: null, frequency_offset: null}
unconfirmed: {switch_term: null, trace_source: null, sweep_generation: null}
