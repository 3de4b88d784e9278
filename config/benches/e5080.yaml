name: e5080
description: Keysight ENA E5080A or E5080B
model: e5080
ports: [1, 2]
# Copy this file and give your analyser's address, or pass --set bench.address=...
# address: TCPIP::<host>::5025::SOCKET
