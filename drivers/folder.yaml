# Any analyser that can save a file. It gets no commands, and the limits are only nominal.
model: folder
family: folder
identity: ""
limits: {lowest_frequency: 1 Hz, highest_frequency: 10000 GHz, points: 200001, ports: 9}
commands: {}
