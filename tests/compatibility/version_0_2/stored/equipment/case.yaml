# Resolved: defaults are filled in, and `parameters` have been applied already.
format: 1
model: 1d
parameters: {feet: 0.4 W/K}
materials:
  oxide:
    base: sprayed-alumina
    density: 3400 kg/m^3
    specific_heat: 755 J/kg/K
    conductivity: 1 W/m/K
    expansion: 8e-06 1/K
    youngs_modulus: 81.4 GPa
    poisson_ratio: 0.23
    tensile_strength: 138 MPa
    tangent_modulus: 0 GPa
    compressive_strength: 0.9 GPa
    fracture_toughness: 20 J/m^2
    weibull: {modulus: 10.0, area: 0.0025 m^2}
    crack_growth: {rate: 1e-07 m, at: 10 J/m^2, exponent: 3.0, length: 5 mm}
  aluminium-6061-t6:
    base: aluminium-6061-t6
    density: 2700 kg/m^3
    specific_heat: 896 J/kg/K
    conductivity: 167 W/m/K
    expansion: 2.36e-05 1/K
    youngs_modulus: 68.9 GPa
    poisson_ratio: 0.33
    yield_strength: 276 MPa
    tangent_modulus: 0 GPa
    temperature_range: [0 K, 217 degC]
panel:
  size: [50 mm, 50 mm]
  layers:
  - {name: coat, material: oxide, deposited_at: 0 degC, thickness: 0.1 mm, angle: 0 deg, tiles: false}
  - {name: plate, material: aluminium-6061-t6, thickness: 3 mm, angle: 0 deg, tiles: false}
mesh: {per_layer: 1, refine: 1}
faces:
  front:
    surface: {absorptance: 0.9, emittance: 0.85}
    cells: {efficiency: 0.3, coverage: 1.0, temperature_coefficient: 0 1/K, reference_temperature: 28 degC}
  back:
    surface: beta-cloth
    insulation: {effective_emittance: 0.02}
nodes:
  box:
    heat_capacity: 10 J/K
    power: {sunlit: 0.5 W, eclipse: 0.2 W}
    measured:
      time: [0.0, 1000.0, 2000.0, 3000.0]
      value: [358.0, 372.0, 369.0, 330.0]
      unit: K
      time_unit: s
      repeat: false
      offset: 0 K
      shift: 0 s
links:
  feet:
    between: [box, back]
    conductance: 0.4 W/K
interfaces:
  bond:
    between: [coat, plate]
    contact_resistance: 0 m^2*K/W
    toughness: 30 J/m^2
    flaw_width: 5 mm
life: beginning
orbit: {altitude: 500 km, beta: 0 deg, attitude: sun, body: earth}
environment: {solar: 1361 W/m^2, albedo: 0.3, earth_ir: 237 W/m^2, space: 3 K, albedo_model: lambert, ir_absorptance: emittance}
thermal: {analysis: periodic, tolerance: 1 K}
stress: {stress_free_temperature: 20 degC, supports: free, plasticity: false, cycles: 100, buckling: true}
limits:
  probes: {}
  patches: {}
  nodes:
    box: {max: 150 degC}
  heaters: {}
  margin: {bond: 0.0}
  figures:
    links.feet.mean_W: {max: 1 W}
correlate:
  vary:
    feet: {from: 0.02 W/K, to: 1 W/K}
