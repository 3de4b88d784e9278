# Fixtures that can be named. Case, spaces and hyphens in a name make no difference.

# Rectangular guides: EIA inside dimensions.
WR-650: {width: 6.5 in, height: 3.25 in}
WR-510: {width: 5.1 in, height: 2.55 in}
WR-430: {width: 4.3 in, height: 2.15 in}
WR-340: {width: 3.4 in, height: 1.7 in}
WR-284: {width: 2.84 in, height: 1.34 in}
WR-229: {width: 2.29 in, height: 1.145 in}
WR-187: {width: 1.872 in, height: 0.872 in}
WR-159: {width: 1.59 in, height: 0.795 in}
WR-137: {width: 1.372 in, height: 0.622 in}
WR-112: {width: 1.122 in, height: 0.497 in}
WR-90: {width: 0.9 in, height: 0.4 in}
WR-75: {width: 0.75 in, height: 0.375 in}
WR-62: {width: 0.622 in, height: 0.311 in}
WR-51: {width: 0.51 in, height: 0.255 in}
WR-42: {width: 0.42 in, height: 0.17 in}
WR-34: {width: 0.34 in, height: 0.17 in}
WR-28: {width: 0.28 in, height: 0.14 in}
WR-22: {width: 0.224 in, height: 0.112 in}
WR-19: {width: 0.188 in, height: 0.094 in}
WR-15: {width: 0.148 in, height: 0.074 in}
WR-12: {width: 0.122 in, height: 0.061 in}
WR-10: {width: 0.1 in, height: 0.05 in}
WR-8: {width: 0.08 in, height: 0.04 in}
WR-6: {width: 0.065 in, height: 0.0325 in}
WR-5: {width: 0.051 in, height: 0.0255 in}
WR-4: {width: 0.043 in, height: 0.0215 in}
WR-3: {width: 0.034 in, height: 0.017 in}

# Circular guide.
WC-94: {diameter: 0.938 in}

# 50 Ω airlines, by connector.
14mm: {inner: 6.204 mm, outer: 14.288 mm}
7mm: {inner: 3.04 mm, outer: 7 mm}
N: {inner: 3.04 mm, outer: 7 mm}
3.5mm: {inner: 1.52 mm, outer: 3.5 mm}
2.92mm: {inner: 1.268 mm, outer: 2.92 mm}
2.4mm: {inner: 1.042 mm, outer: 2.4 mm}
1.85mm: {inner: 0.8036 mm, outer: 1.85 mm}
1mm: {inner: 0.434 mm, outer: 1 mm}

# A coaxial line of any size, and a plane wave.
coax: {shape: coax}
free-space: {shape: free-space}
