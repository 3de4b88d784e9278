name: e8364c
description: Keysight PNA E8364C, 10 MHz to 50 GHz
model: e8364c
# Copy this file and give your analyser's address, or pass --set bench.address=...
# address: TCPIP::<host>::5025::SOCKET
