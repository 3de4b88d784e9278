# Sources: the maker's Python driver, and QCoDeS.
model: Lake Shore 336
identity: '^LSCI,MODEL336'
kelvin: true
termination: LF
pause: 0.1 s
serial: {baud_rate: 57600, data_bits: 7, parity: odd}
commands:
  identify: '*IDN?'
  set: SETP {output},{value}
  set_point: SETP? {output}
  read: KRDG? {input}
  start: RANGE {output},{heater_range}
checks:
  unit:
    when: connected
    query: INTYPE? {input}
    reply: '(\d+,){4}1$'
    problem: the input's preferred unit must be kelvin, because a set-point is in that unit
  loop:
    when: connected
    query: OUTMODE? {output}
    reply: '[12],{input_number},'
    problem: the output must be in closed-loop or zone control, from the bench's input
  ramp:
    when: connected
    query: RAMP? {output}
    reply: '0,'
    problem: turn the set-point's ramp off, so that a set-point can be read back
  running:
    when: started
    query: RANGE? {output}
    reply: '[1-9]'
    problem: the heater did not turn on
  sensor:
    when: read
    query: RDGST? {input}
    reply: '0+$'
    problem: the sensor gives no valid reading
unconfirmed:
  ramp: that a ramping set-point reads back as its present value is recalled
