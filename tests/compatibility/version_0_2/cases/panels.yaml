# Two steady panels on a mesh that is far too coarse, to keep their result small.
format: 1
parameters:
  stack: [{name: plate, material: aluminium-6061-t6, thickness: 2 mm}]
panels:
  deck: {size: [40 mm, 20 mm], layers: $stack, centre: [0 mm, 0 mm, 0 mm]}
  fin: {size: [20 mm, 20 mm], layers: $stack, centre: [19 mm, 0 mm, 11 mm], normal: +x}
mesh: {cells: [2, 2], per_layer: 1}
faces:
  deck/back: {power: 1 W}
  fin/front: {convection: {coefficient: 100 W/m^2/K, temperature: 20 degC}}
links:
  weld: {between: [deck/x_max, fin/y_min], conductance: 2 W/K}
probes:
  deck/middle: {depth: 1 mm}
stress:
  stress_free_temperature: 20 degC
  supports: [{face: deck/x_min, fix: [x, y, z]}]
