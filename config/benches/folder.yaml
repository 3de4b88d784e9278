name: folder
description: Any analyser, if you save each sweep as a file
model: folder
# Copy this file and give the folder where the sweeps are saved, or pass --set bench.address=...
# address: sweeps
# switch_terms: true  # to be asked for them, after the thru
