# Keysight ENA E5080A and E5080B, which speak as a PNA does. The limits are the widest in the range.
extends: pna-x
model: E5080
identity: "^Keysight Technologies,E5080[AB],"
limits: {lowest_frequency: 9 kHz, highest_frequency: 53 GHz}
commands:
  read_axis: "CALC{channel}:X?"
unconfirmed:
  switch_term: that it fits the raw data, in which a factory calibration can stay on
  select_trace: that this model has it; the maker's list of models leaves it out
  read_trace: that this model has it, beside CALC:MEAS:DATA:SDAT?
  read_axis: that this model has it, beside CALC:MEAS:X?
