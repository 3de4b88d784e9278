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
  sweep_type: "SENS1:SWE:TYPE {value}"
  start: "SENS1:FREQ:STAR {value}"
  stop: "SENS1:FREQ:STOP {value}"
  points: "SENS1:SWE:POIN {value}"
  if_bandwidth: "SENS1:BAND {value}"
  power: "SOUR1:POW1 {value}"
  power_2: "SOUR1:POW2 {value}"
  output: "OUTP {value}"
  averaging: "SENS1:AVER {value}"
  average_count: "SENS1:AVER:COUN {value}"
  clear_average: "SENS1:AVER:CLE"
  correction: "SENS1:CORR {value}"
  continuous: "INIT:CONT {value}"
  trigger_source: "TRIG:SOUR {value}"
  sweep_mode: "SENS1:SWE:MODE {value}"
  group_count: "SENS1:SWE:GRO:COUN {value}"
  sweep_time: "SENS1:SWE:TIME?"
  define_trace: "CALC1:PAR:DEF '{name}',{parameter}"
  select_trace: "CALC1:PAR:SEL '{name}'"
  selected_trace: "CALC1:PAR:SEL?"
  list_traces: "CALC1:PAR:CAT?"
  delete_trace: "CALC1:PAR:DEL '{name}'"
  read_trace: "CALC1:DATA? SDATA"
  read_axis: "SENS1:X?"
  lowest_start: "SENS1:FREQ:STAR? MIN"
  highest_stop: "SENS1:FREQ:STOP? MAX"
unconfirmed:
  next_error: the wording of its replies
  correction: that turning it on fails when there is no calibration
  selected_trace: the query form, on this firmware
  list_traces: the reply when there is no trace
  power_2: the port suffix, on this firmware
  lowest_start: that it gives the heads' band in millimetre-wave mode
  highest_stop: that it gives the heads' band in millimetre-wave mode
