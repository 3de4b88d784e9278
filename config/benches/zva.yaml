name: zva
description: R&S ZVA50, 10 MHz to 50 GHz
model: zva
identity: ZVA50
band: 10 MHz:50 GHz
ports: [1, 2]
# Copy this file and give your analyser's address, or pass --set bench.address=...
# address: TCPIP::<host>::5025::SOCKET
