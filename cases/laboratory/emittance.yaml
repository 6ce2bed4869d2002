# A coated disc that cools in a liquid-nitrogen shroud. The log and the specific heat are
# synthetic; the log was made with an emittance of 0.9 - 0.8 exp(-T / 73.8 K).
#   fem-coat fit emittance cases/laboratory/emittance.yaml --plot cooling.png
log: synthetic_cooldown.csv
columns: {time: t, temperature: T}
area: 31.9 cm^2
masses:
  - mass: 23.4 g
    uncertainty: 1 %
    specific_heat:
      temperature: [40 K, 60 K, 80 K, 100 K, 150 K, 200 K, 250 K, 350 K]
      value: [80, 210, 360, 480, 690, 800, 860, 930]
shroud: {temperature: 77.5 K, sample_emittance: 0.62}
leads: {conductance: 0.005 mW/K, uncertainty: 20 %}
