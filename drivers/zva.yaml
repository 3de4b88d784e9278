# Rohde & Schwarz ZVA. The limits are the widest in the range; a bench's "band" narrows them.
# A command with "{value}" is a setting: the driver reads it with the header and a question mark.
model: ZVA
family: rohde-schwarz
identity: '^Rohde.Schwarz,ZVA\d'
limits: {lowest_frequency: 300 kHz, highest_frequency: 67 GHz, points: 60001, ports: 4}
commands:
  next_error: "SYST:ERR?"
  language: "SYST:LANG?"
  port_count: "INST:PORT:COUN?"
  data_format: "FORM:DATA {value}"
  byte_order: "FORM:BORD {value}"
  sweep_type: "SENS1:SWE:TYPE {value}"
  start: "SENS1:FREQ:STAR {value}"
  stop: "SENS1:FREQ:STOP {value}"
  points: "SENS1:SWE:POIN {value}"
  if_bandwidth: "SENS1:BAND {value}"
  power: "SOUR1:POW {value}"
  output: "OUTP1 {value}"
  averaging: "SENS1:AVER {value}"
  average_count: "SENS1:AVER:COUN {value}"
  clear_average: "SENS1:AVER:CLE"
  correction: "SENS1:CORR {value}"
  calibration_label: "SENS1:CORR:SST?"
  continuous: "INIT1:CONT {value}"
  scope: "INIT1:SCOP {value}"
  trigger_source: "TRIG1:SOUR {value}"
  sweep_count: "SENS1:SWE:COUN {value}"
  sweep_time: "SENS1:SWE:TIME?"
  trigger: "INIT1:IMM"
  define_trace: "CALC1:PAR:SDEF '{name}','{parameter}'"
  select_trace: "CALC1:PAR:SEL '{name}'"
  selected_trace: "CALC1:PAR:SEL?"
  list_traces: "CALC1:PAR:CAT?"
  delete_trace: "CALC1:PAR:DEL '{name}'"
  read_trace: "CALC1:DATA? SDAT"
  read_axis: "CALC1:DATA:STIM?"
unconfirmed:
  next_error: the reply when there is no error
  correction: what turning it on does when there is no calibration
  calibration_label: that it is empty, or says "Off", when no calibration is applied
  scope: that it confines the sweep to one channel
  selected_trace: the query form
  define_trace: that 'A2D1/B2D1' and 'A1D2/B1D2' are the switch terms with no further set-up
