# α and ε(T) from two synthetic reflectance spectra.
#   fem-coat surface cases/surfaces/white_spectrum.yaml --plot white.png
model: spectrum
file: ../data/white_solar.csv
infrared: ../data/white_infrared.csv
temperature: 300 K
