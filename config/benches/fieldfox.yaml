name: fieldfox
description: Keysight FieldFox, in its NA mode
model: fieldfox
ports: [1, 2]
# Copy this file and give your analyser's address, or pass --set bench.address=...
# address: TCPIP::<host>::5025::SOCKET
