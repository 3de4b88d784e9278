# Keysight (Agilent) PNA-L N523x. The limits are the widest in the range.
# An N5230A may run firmware A.07, so the commands are the old ones, which later firmware keeps.
extends: e8364c
model: PNA-L
identity: '^(Agilent|Keysight) Technologies,N523\d[A-C],'
limits:
  lowest_frequency: 300 kHz
  points: 100001
  ports: 4
  heads: false
  # Only its options tell that an N5230 has four ports.
  one_reference_receiver: ',N523[129][AB],|,N5230[AC],.*\b[12]4[056]\b'
commands:
  lowest_start: null
  highest_stop: null
unconfirmed:
  lowest_start: null
  highest_stop: null
  switch_term: that the A models have one reference receiver where the B or C models have one
