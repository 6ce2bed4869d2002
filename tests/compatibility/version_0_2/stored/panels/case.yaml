# Resolved: defaults are filled in, and `parameters` have been applied already.
format: 1
model: 3d
parameters:
  stack:
  - {name: plate, material: aluminium-6061-t6, thickness: 2 mm}
materials:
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
panels:
  deck:
    size: [40 mm, 20 mm]
    layers:
    - {name: plate, material: aluminium-6061-t6, thickness: 2 mm, angle: 0 deg, tiles: false}
    centre: [0 km, 0 km, 0 km]
    normal: +z
    x_axis: +x
  fin:
    size: [20 mm, 20 mm]
    layers:
    - {name: plate, material: aluminium-6061-t6, thickness: 2 mm, angle: 0 deg, tiles: false}
    centre: [19 mm, 0 km, 11 mm]
    normal: +x
    x_axis: +y
mesh:
  cells: [2, 2]
  per_layer: 1
  refine: 1
faces:
  deck/back: {power: 1 W}
  fin/front:
    convection: {coefficient: 100 W/m^2/K, temperature: 20 degC}
links:
  weld:
    between: [deck/x_max, fin/y_min]
    conductance: 2 W/K
life: beginning
environment: {solar: 1361 W/m^2, albedo: 0.3, earth_ir: 237 W/m^2, space: 3 K, albedo_model: lambert, ir_absorptance: emittance}
thermal: {analysis: steady, tolerance: 0.05 K}
stress:
  stress_free_temperature: 20 degC
  supports:
  - face: deck/x_min
    fix: [x, y, z]
    move: {}
  plasticity: false
  buckling: true
probes:
  deck/middle: {depth: 1 mm}
