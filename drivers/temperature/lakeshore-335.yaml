extends: lakeshore-336
model: Lake Shore 335
identity: '^LSCI,MODEL335'
