# Sources: lewis 1.4's simulated FP50-MH, and python-dvg-devices, which was used with an FP51-SL.
model: Julabo
identity: '(?i)JULABO'
termination: CR
pause: 0.3 s
serial: {baud_rate: 4800, data_bits: 7, parity: even}
commands:
  identify: VERSION
  set: OUT_SP_00 {value}
  set_point: IN_SP_00
  read: IN_PV_00
  start: OUT_MODE_05 1
checks:
  unit:
    when: connected
    query: IN_SP_06
    reply: '0$'
    problem: it must be set to °C
    optional: true
  preset:
    when: connected
    query: IN_MODE_01
    reply: '0$'
    problem: it must use its first set-point, T1
    optional: true
  running:
    when: started
    query: IN_MODE_05
    reply: '1$'
    problem: it did not start; turn its remote control on
  alarm:
    when: read
    query: STATUS
    reply: '(?!-)|-(0[89]|1[01])'
    problem: it reports an alarm
unconfirmed:
  unit: one source
  preset: one source
  alarm: one source says that a negative status is an error; that -08 to -11 only refuse a command is recalled
