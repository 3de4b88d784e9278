name: e8364b-n5260a
description: Keysight PNA E8364B with an N5260A and WR-10 heads, 75 to 110 GHz
model: e8364b  # or e8364c
heads: {band: "75 GHz:110 GHz", rf_multiplier: 6, lo_multiplier: 8}
# Copy this file and give your analyser's address, or pass --set bench.address=...
# address: TCPIP::<host>::5025::SOCKET
