# Keysight (Agilent) PNA E8364C, firmware A.09.
# A command with "{value}" is a setting: the driver reads it with the header and a question mark.
model: E8364C
family: pna
identity: "^(Agilent|Keysight) Technologies,E8364C,"
limits: {lowest_frequency: 10 MHz, highest_frequency: 50 GHz, points: 32001}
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
