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
  sweep_type: "SENS{channel}:SWE:TYPE {value}"
  start: "SENS{channel}:FREQ:STAR {value}"
  stop: "SENS{channel}:FREQ:STOP {value}"
  points: "SENS{channel}:SWE:POIN {value}"
  if_bandwidth: "SENS{channel}:BAND {value}"
  power: "SOUR{channel}:POW {value}"
  output: "OUTP{channel} {value}"
  averaging: "SENS{channel}:AVER {value}"
  average_count: "SENS{channel}:AVER:COUN {value}"
  clear_average: "SENS{channel}:AVER:CLE"
  correction: "SENS{channel}:CORR {value}"
  calibration_label: "SENS{channel}:CORR:SST?"
  calibration_count: "SENS{channel}:CORR:DATA:PAR:COUN?"
  calibration_type: "SENS{channel}:CORR:DATA:PAR{calibration}? TYPE"
  calibration_ports: "SENS{channel}:CORR:DATA:PAR{calibration}? PORT"
  continuous: "INIT{channel}:CONT {value}"
  scope: "INIT{channel}:SCOP {value}"
  trigger_source: "TRIG{channel}:SOUR {value}"
  sweep_count: "SENS{channel}:SWE:COUN {value}"
  sweep_time: "SENS{channel}:SWE:TIME?"
  trigger: "INIT{channel}:IMM"
  define_trace: "CALC{channel}:PAR:SDEF '{name}','{parameter}'"
  select_trace: "CALC{channel}:PAR:SEL '{name}'"
  selected_trace: "CALC{channel}:PAR:SEL?"
  list_traces: "CALC{channel}:PAR:CAT?"
  delete_trace: "CALC{channel}:PAR:DEL '{name}'"
  read_trace: "CALC{channel}:DATA? SDAT"
  read_axis: "CALC{channel}:DATA:STIM?"
  switch_term: "A{port}D{source}/B{port}D{source}"  # a {parameter} of define_trace
  source_2: "SOUR{channel}:POW{port_2}:STAT {value}"
  list_channels: "CONF:CHAN:CAT?"
  port_extensions: "SENS{channel}:CORR:OFFS{port}:STAT?"
  fixturing: "CALC{channel}:TRAN:VNET:SEND:DEEM{port}?"
  embedding: "CALC{channel}:TRAN:VNET:SEND:EMB{port}?"
  pair_deembedding: "CALC{channel}:TRAN:VNET:PPA:DEEM?"
  pair_embedding: "CALC{channel}:TRAN:VNET:PPA:EMB?"
  reference_impedance: "SENS{channel}:PORT{port}:ZREF?"
  frequency_offset: "SENS{channel}:FREQ:CONV?"
  local: "@LOC"
  segment_count: "SENS{channel}:SEGM:COUN?"
  add_segment: "SENS{channel}:SEGM{segment}:ADD"
  delete_segment: "SENS{channel}:SEGM{segment}:DEL"
  segment_on: "SENS{channel}:SEGM{segment}:STAT {value}"
  segment_start: "SENS{channel}:SEGM{segment}:FREQ:STAR {value}"
  segment_stop: "SENS{channel}:SEGM{segment}:FREQ:STOP {value}"
  segment_points: "SENS{channel}:SEGM{segment}:SWE:POIN {value}"
  segment_powers: "SENS{channel}:SEGM:POW:CONT {value}"
  segment_bandwidths: "SENS{channel}:SEGM:BWID:CONT {value}"
  segment_time: "SENS{channel}:SEGM:SWE:TIME:SUM?"
  segment_overlap: "SENS{channel}:SEGM:OVER {value}"
unconfirmed:
  source_2: that it switches off the source of that port alone
  port_extensions: that it is 1 when the port has an offset
  fixturing: that it is 1 when the port is de-embedded
  embedding: that it is 1 when the port is embedded
  pair_deembedding: the reply when no pair of ports is defined
  pair_embedding: the reply when no pair of ports is defined
  reference_impedance: that it is "50,0" unless the data are renormalised
  calibration_type: that a suffix chooses among several calibrations
  calibration_ports: that a suffix chooses among several calibrations
  frequency_offset: the reply without the option for frequency conversion
  add_segment: that a segment can be added after one that ends at the highest frequency
  next_error: the reply when there is no error
  correction: what turning it on does when there is no calibration
  calibration_label: that it is empty, or says "Off", when no calibration is applied
  scope: that it confines the sweep to one channel
  selected_trace: the query form
  switch_term: that 'A2D1/B2D1' and 'A1D2/B1D2' are the switch terms with no further set-up
