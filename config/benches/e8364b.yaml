name: e8364b
description: Keysight PNA E8364B, 10 MHz to 50 GHz
model: e8364b
# Copy this file and give your analyser's address, or pass --set bench.address=...
# address: TCPIP::<host>::5025::SOCKET
