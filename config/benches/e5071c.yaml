name: e5071c
description: Keysight ENA E5071C, to 20 GHz
model: e5071c
ports: [1, 2]
# Copy this file and give your analyser's address, or pass --set bench.address=...
# address: TCPIP::<host>::5025::SOCKET
