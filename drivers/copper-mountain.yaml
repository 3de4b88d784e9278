# Copper Mountain analysers that run under S2VNA or S4VNA. The limits are the widest in the range.
extends: e5071c
model: Copper Mountain
identity: "^(CMT|Copper Mountain Technologies),"
limits: {highest_frequency: 44 GHz, points: 200001}
values:
  data_format: ASC  # the manual says that the socket has no binary; over HiSLIP, REAL is quicker
commands: {sweep_time: null, sweep_generation: null, fixturing: null}
unconfirmed:
  trace_source: null
  selected_trace: null
  sweep_generation: null
  frequency_offset: that this model has it
  calibration_type: that this model has it, and the names of its calibrations
