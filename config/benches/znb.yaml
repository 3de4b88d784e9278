name: znb
description: R&S ZNB20, 100 kHz to 20 GHz
model: znb
identity: ZNB20
band: 100 kHz:20 GHz
ports: [1, 2]
# Copy this file and give your analyser's address, or pass --set bench.address=...
# address: TCPIP::<host>::5025::SOCKET
