# Bulk conductivities at room temperature. Rough or tarnished walls conduct less: measure the empty
# holder when the loss matters.
silver: 63 MS/m
copper: 58 MS/m
gold: 41 MS/m
aluminium: 37.7 MS/m
aluminum: 37.7 MS/m
brass: 16.129 MS/m  # CZ121
beryllium-copper: 13 MS/m
stainless-steel: 1.4 MS/m
