# Keysight (Agilent) FieldFox, in its NA mode. The limits are the widest in the range.
model: FieldFox
family: ena
identity: '^(Agilent|Keysight) Technologies,N99[1-5]\d[A-D],'
limits: {lowest_frequency: 3 kHz, highest_frequency: 54 GHz, points: 10001}
values: {continuous: 0, data_format: "REAL,64"}
commands:
  next_error: "SYST:ERR?"
  mode: "INST:SEL {value}"
  data_format: "FORM {value}"
  start: "SENS:FREQ:STAR {value}"
  stop: "SENS:FREQ:STOP {value}"
  points: "SENS:SWE:POIN {value}"
  if_bandwidth: "SENS:BWID {value}"
  power: "SOUR:POW {value}"
  power_mode: "SOUR:POW:ALC {value}"
  average_mode: "SENS:AVER:MODE {value}"
  average_count: "SENS:AVER:COUN {value}"
  clear_average: "SENS:AVER:CLE"
  correction: "SENS:CORR:USER {value}"
  continuous: "INIT:CONT {value}"
  trigger: "INIT:IMM"
  trace_count: "CALC:PAR:COUN {value}"
  trace_parameter: "CALC:PAR{trace}:DEF {value}"
  select_trace: "CALC:PAR{trace}:SEL"
  read_trace: "CALC:DATA:SDATA?"
  read_axis: "SENS:FREQ:DATA?"
  port_extensions: "SENS:CORR:EXT?"
unconfirmed:
  data_format: that its blocks are little-endian, and that the frequencies come as one
  power_mode: that MAN is the word for the level that was set
  clear_average: that it is taken in NA mode
  correction: what turning it on does when there is no calibration
  read_trace: that the data are free of the trace's gate, smoothing and mathematics
  port_extensions: that this model has it
