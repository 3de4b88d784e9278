name: e5063a
description: Keysight ENA E5063A, to 18 GHz
model: e5063a
ports: [1, 2]
# Copy this file and give your analyser's address, or pass --set bench.address=...
# address: TCPIP::<host>::5025::SOCKET
