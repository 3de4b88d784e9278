name: copper-mountain
description: Copper Mountain, under S2VNA or S4VNA
model: copper-mountain
ports: [1, 2]
# Copy this file and give your analyser's address, or pass --set bench.address=...
# address: TCPIP::<host>::5025::SOCKET
