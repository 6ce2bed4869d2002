# A box, a blanket, cells, cracks, life and readings. Every value is synthetic.
format: 1
parameters: {feet: 0.4 W/K}
materials:
  oxide:
    base: sprayed-alumina
    compressive_strength: 900 MPa
    fracture_toughness: 20 J/m^2
    weibull: {modulus: 10, area: 25 cm^2}
    crack_growth: {rate: 1e-4 mm, at: 10 J/m^2, exponent: 3, length: 5 mm}
panel:
  size: [50 mm, 50 mm]
  layers:
    - {name: coat, material: oxide, thickness: 0.1 mm, deposited_at: 0 degC}
    - {name: plate, material: aluminium-6061-t6, thickness: 3 mm}
mesh: {per_layer: 1}
interfaces:
  bond: {between: [coat, plate], toughness: 30 J/m^2, flaw_width: 5 mm}
faces:
  front: {surface: {absorptance: 0.9, emittance: 0.85}, cells: {efficiency: 0.3}}
  back: {surface: beta-cloth, insulation: {effective_emittance: 0.02}}
nodes:
  box:
    heat_capacity: 10 J/K
    power: {sunlit: 0.5 W, eclipse: 0.2 W}
    measured: {time: [0 s, 1000 s, 2000 s, 3000 s], value: [358 K, 372 K, 369 K, 330 K]}
links:
  feet: {between: [box, back], conductance: $feet}
orbit: {altitude: 500 km, beta: 0 deg, attitude: sun}
thermal: {tolerance: 1 K}
stress: {stress_free_temperature: 20 degC, cycles: 100}
limits:
  nodes: {box: {max: 150 degC}}
  margin: {bond: 0}
  figures: {links.feet.mean_W: {max: 1 W}}
correlate:
  vary: {feet: {from: 0.02 W/K, to: 1 W/K}}
