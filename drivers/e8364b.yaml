# Keysight (Agilent) PNA E8364B, firmware A.07.
# A command with "{value}" is a setting: the driver reads it with the header and a question mark.
model: E8364B
family: pna
identity: "^(Agilent|Keysight) Technologies,E8364B,"
limits: {lowest_frequency: 10 MHz, highest_frequency: 50 GHz, points: 16001, heads: true}
commands:
  next_error: "SYST:ERR?"
  data_format: "FORM:DATA {value}"
  byte_order: "FORM:BORD {value}"
  sweep_type: "SENS{channel}:SWE:TYPE {value}"
  start: "SENS{channel}:FREQ:STAR {value}"
  stop: "SENS{channel}:FREQ:STOP {value}"
  points: "SENS{channel}:SWE:POIN {value}"
  if_bandwidth: "SENS{channel}:BAND {value}"
  power: "SOUR{channel}:POW{port_1} {value}"
  power_2: "SOUR{channel}:POW{port_2} {value}"
  output: "OUTP {value}"
  averaging: "SENS{channel}:AVER {value}"
  average_count: "SENS{channel}:AVER:COUN {value}"
  clear_average: "SENS{channel}:AVER:CLE"
  correction: "SENS{channel}:CORR {value}"
  continuous: "INIT:CONT {value}"
  trigger_source: "TRIG:SOUR {value}"
  sweep_mode: "SENS{channel}:SWE:MODE {value}"
  group_count: "SENS{channel}:SWE:GRO:COUN {value}"
  sweep_time: "SENS{channel}:SWE:TIME?"
  define_trace: "CALC{channel}:PAR:DEF '{name}',{parameter}"
  select_trace: "CALC{channel}:PAR:SEL '{name}'"
  selected_trace: "CALC{channel}:PAR:SEL?"
  list_traces: "CALC{channel}:PAR:CAT?"
  delete_trace: "CALC{channel}:PAR:DEL '{name}'"
  read_trace: "CALC{channel}:DATA? SDATA"
  read_axis: "SENS{channel}:X?"
  lowest_start: "SENS{channel}:FREQ:STAR? MIN"
  highest_stop: "SENS{channel}:FREQ:STOP? MAX"
  switch_term: "R{port}{receiver},{source}"  # a {parameter} of define_trace
  power_coupled: "SOUR{channel}:POW:COUP?"
  source_2: "SOUR{channel}:POW{port_2}:MODE {value}"
  sweep_generation: "SENS{channel}:SWE:GEN {value}"
  calibration_type: "CALC{channel}:CORR:TYPE?"
  trace_correction: "CALC{channel}:CORR {value}"
  port_extensions: "SENS{channel}:CORR:EXT?"
  fixturing: "CALC{channel}:FSIM:STAT?"
  frequency_offset: "SENS{channel}:FOM?"
  segment_count: "SENS{channel}:SEGM:COUN?"
  add_segment: "SENS{channel}:SEGM{segment}:ADD"
  delete_segment: "SENS{channel}:SEGM{segment}:DEL"
  segment_on: "SENS{channel}:SEGM{segment}:STAT {value}"
  segment_start: "SENS{channel}:SEGM{segment}:FREQ:STAR {value}"
  segment_stop: "SENS{channel}:SEGM{segment}:FREQ:STOP {value}"
  segment_points: "SENS{channel}:SEGM{segment}:SWE:POIN {value}"
  segment_powers: "SENS{channel}:SEGM:POW:CONT {value}"
  segment_bandwidths: "SENS{channel}:SEGM:BWID:CONT {value}"
  segment_overlap: "SENS{channel}:SEGM:ARB {value}"
unconfirmed:
  calibration_type: that it is empty, "NONE" or "OFF" for a trace that is not corrected
  source_2: that this firmware has it
  trace_correction: that this firmware has it
  frequency_offset: that this firmware has it
  next_error: the wording of its replies
  correction: that turning it on fails when no calibration covers the sweep
  selected_trace: the query form, on this firmware
  list_traces: the reply when there is no trace
  power_2: the port suffix, on this firmware
  lowest_start: that it gives the heads' band in millimetre-wave mode
  highest_stop: that it gives the heads' band in millimetre-wave mode
