# Rohde & Schwarz ZNB. The limits are the widest in the range; a bench's "band" narrows them.
extends: zva
model: ZNB
identity: '^Rohde.Schwarz,ZNB\d'
limits: {lowest_frequency: 9 kHz, highest_frequency: 43.5 GHz, points: 100001}
commands:
  average_mode: "SENS{channel}:AVER:MODE {value}"
  scope: null  # INIT1 sweeps one channel already
  segment_overlap: null  # they always may
  sweep_generation: "SENS{channel}:SWE:GEN {value}"
  logical_port: "SOUR{channel}:LPOR{port}?"
unconfirmed:
  logical_port: how the ports are numbered when some are disabled
  scope: null
