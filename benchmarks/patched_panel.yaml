# A coated panel in orbit, with a steady box and a transmitter on its back.
format: 1
parameters: {coat: 0.1 mm}
panel:
  size: [300 mm, 200 mm]
  layers:
    - {name: coat, material: sprayed-alumina, thickness: $coat}
    - {name: substrate, material: aluminium-6061-t6, thickness: 2 mm}
faces:
  front: {surface: alumina-as-sprayed}
  back: {surface: {absorptance: 0.15, emittance: 0.05}}
patches:
  box: {face: back, x: [200 mm, 260 mm], y: [70 mm, 130 mm], power: 5 W, heat_capacity: 200 J/K}
  transmitter:
    face: back
    x: [40 mm, 100 mm]
    y: [70 mm, 130 mm]
    power: {peak: 25 W, standby: 2 W, duty_cycle: 0.2}
orbit: {altitude: 550 km, beta: 30 deg, attitude: zenith}
sweep:
  coat: {from: 0.05 mm, to: 0.5 mm, count: 20}
