# Keysight (Agilent) ENA E5071C. The limits are the widest of its options and set-ups.
model: E5071C
family: ena
identity: "^(Agilent|Keysight) Technologies,E5071C,"
limits: {lowest_frequency: 9 kHz, highest_frequency: 20 GHz, points: 20001, ports: 4}
commands:
  next_error: "SYST:ERR?"
  data_format: "FORM:DATA {value}"
  byte_order: "FORM:BORD {value}"
  sweep_type: "SENS{channel}:SWE:TYPE {value}"
  sweep_generation: "SENS{channel}:SWE:GEN {value}"
  start: "SENS{channel}:FREQ:STAR {value}"
  stop: "SENS{channel}:FREQ:STOP {value}"
  points: "SENS{channel}:SWE:POIN {value}"
  if_bandwidth: "SENS{channel}:BWID {value}"
  power: "SOUR{channel}:POW {value}"
  output: "OUTP {value}"
  averaging: "SENS{channel}:AVER {value}"
  average_count: "SENS{channel}:AVER:COUN {value}"
  clear_average: "SENS{channel}:AVER:CLE"
  correction: "SENS{channel}:CORR:STAT {value}"
  continuous: "INIT{channel}:CONT {value}"
  trigger_source: "TRIG:SOUR {value}"
  trigger_average: "TRIG:AVER {value}"
  abort: "ABOR"
  trigger: "TRIG:SING"
  sweep_time: "SENS{channel}:SWE:TIME?"
  trace_count: "CALC{channel}:PAR:COUN {value}"
  trace_parameter: "CALC{channel}:PAR{trace}:DEF {value}"
  trace_source: "CALC{channel}:PAR{trace}:SPOR {value}"
  select_trace: "CALC{channel}:PAR{trace}:SEL"
  selected_trace: "SERV:CHAN{channel}:TRAC:ACT?"
  read_trace: "CALC{channel}:DATA:SDAT?"
  read_axis: "SENS{channel}:FREQ:DATA?"
  switch_term: "R{port}/{receiver}"  # two values of trace_parameter, each in a trace of its own
  calibration_type: "SENS{channel}:CORR:TYPE{trace}?"
  port_extensions: "SENS{channel}:CORR:EXT?"
  fixturing: "CALC{channel}:FSIM:STAT?"
  frequency_offset: "SENS{channel}:OFFS?"
unconfirmed:
  switch_term: that two receivers' traces give it, in the same state of correction as the raw data
  trace_source: that this model has it
  selected_trace: that this model has it
  sweep_generation: that this model has it
  port_extensions: that this model has it
  correction: what turning it on does when there is no calibration
  calibration_type: the names of calibrations other than SOLT
