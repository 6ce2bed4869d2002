# FUNcube-1, a 1U CubeSat, on 4 February 2016. It spins slowly about the axis along its track.
# The first four parameters are fitted to its telemetry, as docs/validation.md describes.
format: 1

parameters:
  alpha: 0.773  # of the outside
  screws: 0.98 W/K  # from each wall to the frame
  spacers: 0.029 W/K  # from each board to the stack's rods
  frame_mass: 372 g
  beta: 43 deg  # which gives the eclipse of 30 minutes that it had
  side: [100 mm, 100 mm]
  card: [90 mm, 90 mm]
  sheet: [{name: sheet, material: circuit_board, thickness: 1.6 mm}]
  load: {sunlit: 0.36 W, eclipse: 0.244 W}  # a fifth of 1.80 W and of 1.22 W

materials:
  circuit_board: {specific_heat: 1100 J/kg/K, conductivity: 30 W/m/K}

panels:
  xp: {size: $side, layers: $sheet, mass: 20 g, centre: [49.2 mm, 0 mm, 0 mm], normal: +x}
  xm: {size: $side, layers: $sheet, mass: 20 g, centre: [-49.2 mm, 0 mm, 0 mm], normal: -x}
  yp: {size: $side, layers: $sheet, mass: 20 g, centre: [0 mm, 49.2 mm, 0 mm], normal: +y}
  ym: {size: $side, layers: $sheet, mass: 20 g, centre: [0 mm, -49.2 mm, 0 mm], normal: -y}
  zp: {size: $side, layers: $sheet, mass: 20 g, centre: [0 mm, 0 mm, 49.2 mm], normal: +z}
  zm: {size: $side, layers: $sheet, mass: 20 g, centre: [0 mm, 0 mm, -49.2 mm], normal: -z}
  board_1: {size: $card, layers: $sheet, mass: 20 g, power: $load, centre: [0 mm, 0 mm, -34 mm]}
  board_2: {size: $card, layers: $sheet, mass: 20 g, power: $load, centre: [0 mm, 0 mm, -17 mm]}
  board_3: {size: $card, layers: $sheet, mass: 20 g, power: $load, centre: [0 mm, 0 mm, 0 mm]}
  board_4: {size: $card, layers: $sheet, mass: 20 g, power: $load, centre: [0 mm, 0 mm, 17 mm]}
  board_5: {size: $card, layers: $sheet, mass: 20 g, power: $load, centre: [0 mm, 0 mm, 34 mm]}

faces:
  exterior: {surface: {absorptance: 0.88, emittance: 0.7}}
  xp/front: &outside {surface: {absorptance: $alpha, emittance: 0.88}}
  xm/front: *outside
  yp/front: *outside
  ym/front: *outside
  zp/front: *outside
  zm/front: *outside

nodes:
  frame: {mass: $frame_mass, specific_heat: 960 J/kg/K}
  rods: {mass: 320 g, specific_heat: 960 J/kg/K}  # with all else that the stack carries

links:
  xp: {between: [xp/back, frame], conductance: $screws}
  xm: {between: [xm/back, frame], conductance: $screws}
  yp: {between: [yp/back, frame], conductance: $screws}
  ym: {between: [ym/back, frame], conductance: $screws}
  zp: {between: [zp/back, frame], conductance: $screws}
  zm: {between: [zm/back, frame], conductance: $screws}
  feet: {between: [rods, frame], conductance: $spacers}
  board_1: {between: [board_1/back, rods], conductance: $spacers}
  board_2: {between: [board_2/back, rods], conductance: $spacers}
  board_3: {between: [board_3/back, rods], conductance: $spacers}
  board_4: {between: [board_4/back, rods], conductance: $spacers}
  board_5: {between: [board_5/back, rods], conductance: $spacers}

probes:
  xp/sensor: {depth: 0.8 mm}
  xm/sensor: {depth: 0.8 mm}
  yp/sensor: {depth: 0.8 mm}
  ym/sensor: {depth: 0.8 mm}

orbit:
  altitude: 644 km
  beta: $beta
  attitude: {point: velocity, align_axis: +x, align_with: zenith, spin: 2 deg/s, spin_model: average}
environment: {solar: 1400.9 W/m^2, albedo: 0.294, earth_ir: 239 W/m^2}
