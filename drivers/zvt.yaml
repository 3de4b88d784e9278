# Rohde & Schwarz ZVT, taken to speak as the ZVA does. No real identity string has been seen.
extends: zva
model: ZVT
identity: '^Rohde.Schwarz,ZVT\d'
limits: {highest_frequency: 20 GHz, ports: 8}
