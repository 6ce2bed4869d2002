# Added in version 0.2.0. Never remove from this list.
orbit.energy: flows
orbit.energy.flows: faces
orbit.energy.flows.faces: back front
orbit.energy.flows.faces.back: power_W radiation_W mount_W solar_W albedo_W earth_ir_W infrared_W
  other_W heater_W in_W out_W net_W
orbit.energy.flows.faces.front: radiation_W solar_W albedo_W earth_ir_W in_W out_W net_W
orbit.stress: deflection final_curvature_per_m
orbit.stress.layers.coat: peak_min_principal_Pa
orbit.stress.layers.plate: peak_min_principal_Pa
orbit: failure
orbit.failure: layers interfaces governing not_judged
orbit.failure.layers: coat
orbit.failure.layers.coat: channel_J_m2 channel_margin critical_thickness_m crack_spacing_m
  probability cycles_to_failure
orbit.failure.interfaces: bond
orbit.failure.interfaces.bond: debond_J_m2 debond_margin blister_width_m blister_J_m2 blister_margin
orbit.failure.governing: mode where margin
orbit.failure.not_judged[]: mode where needs
orbit.limits.checks.temperature.min: figure
orbit.limits.checks.temperature.max: figure
orbit.limits.checks.probes.middle.max: figure
orbit.limits.checks.swing: figure
orbit.limits.checks.margin.coat: figure mode note
orbit.limits.checks.margin.plate: figure mode
orbit.limits.checks.warp: figure
orbit.limits.checks.mass_per_area: figure
orbit.history.csv: stress.layers.coat.peak_min_principal_Pa
  stress.layers.plate.peak_min_principal_Pa failure.layers.coat.channel_J_m2
  failure.interfaces.bond.debond_J_m2 loads.faces.back.power_W
  loads.faces.back.incident_infrared_W_m2 loads.faces.back.absorbed_W_m2
  loads.faces.back.mount.temperature_K strengths.coat.max_principal_Pa strengths.plate.von_mises_Pa
cycle.energy: flows
cycle.energy.flows: faces
cycle.energy.flows.faces: back front
cycle.energy.flows.faces.back: power_W heater_W in_W out_W net_W
cycle.energy.flows.faces.front: radiation_W solar_W albedo_W earth_ir_W in_W out_W net_W
cycle.history.csv: loads.faces.back.power_W loads_before.faces.back.power_W
solid.energy: flows
solid.energy.flows: faces patches
solid.energy.flows.faces: front back x_min
solid.energy.flows.faces.front: radiation_W solar_W in_W out_W net_W
solid.energy.flows.faces.back: convection_W in_W out_W net_W
solid.energy.flows.faces.x_min: held_W in_W out_W net_W
solid.energy.flows.patches: chip
solid.energy.flows.patches.chip: power_W radiation_W in_W out_W net_W
solid.stress: deflection final_curvature_per_m buckling_factor
solid.stress.layers.coat: peak_min_principal_Pa
solid.stress.layers.plate: peak_min_principal_Pa
solid.stress.interfaces.bond: least_margin greatest_margin depends_on_averaging
solid: failure
solid.failure: layers interfaces governing not_judged
solid.failure.layers: coat
solid.failure.layers.coat: channel_J_m2 channel_margin critical_thickness_m crack_spacing_m
  probability cycles_to_failure
solid.failure.interfaces: bond
solid.failure.interfaces.bond: debond_J_m2 debond_margin blister_width_m blister_J_m2 blister_margin
solid.failure.governing: mode where margin
solid.failure.not_judged[]: mode where needs
solid.history.csv: stress.layers.coat.peak_min_principal_Pa
  stress.layers.plate.peak_min_principal_Pa failure.layers.coat.channel_J_m2
  failure.interfaces.bond.debond_J_m2 loads.faces.front.incident_W_m2
  loads.faces.front.radiates_to_K loads.faces.back.convection.temperature_K
  loads.faces.x_min.temperature_K loads.patches.chip.power_W strengths.coat.max_principal_Pa
  strengths.plate.von_mises_Pa
equipment: format version name model analysis warnings mass_per_area_kg_m2 temperature energy orbit
  faces nodes links blankets stress failure limits
equipment.temperature: min_K max_K final_min_K final_max_K
equipment.energy: imbalance gained_W lost_W stored_W flows
equipment.energy.flows: faces nodes
equipment.energy.flows.faces: back front
equipment.energy.flows.faces.back: radiation_W solar_W albedo_W earth_ir_W links_W in_W out_W net_W
equipment.energy.flows.faces.front: radiation_W electrical_W solar_W albedo_W earth_ir_W in_W out_W
  net_W
equipment.energy.flows.nodes: box
equipment.energy.flows.nodes.box: power_W links_W in_W out_W net_W stored_W
equipment.orbit: period_s eclipse_fraction eclipse_s beta_rad
equipment.faces: front back
equipment.faces.front: absorptance emittance mean_incident_W_m2 mean_electrical_W
equipment.faces.front.mean_incident_W_m2: solar albedo earth_ir
equipment.faces.back: absorptance emittance mean_incident_W_m2
equipment.faces.back.mean_incident_W_m2: solar albedo earth_ir
equipment.nodes: box
equipment.nodes.box: min_K max_K final_K measured
equipment.nodes.box.measured: rms_K bias_K worst_K
equipment.links: feet
equipment.links.feet: mean_W min_W max_W
equipment.blankets: back
equipment.blankets.back: min_K max_K final_K
equipment.stress: deflection max_displacement_m warp_m final_curvature_per_m averaging_length_m
  layers
equipment.stress.layers: coat plate
equipment.stress.layers.coat: interior_min_Pa interior_max_Pa peak_von_mises_Pa peak_principal_Pa
  peak_min_principal_Pa peak_at_m peak_time_s criterion strength_Pa margin
equipment.stress.layers.plate: interior_min_Pa interior_max_Pa peak_von_mises_Pa peak_principal_Pa
  peak_min_principal_Pa peak_at_m peak_time_s criterion strength_Pa margin
equipment.failure: layers interfaces governing not_judged
equipment.failure.layers: coat
equipment.failure.layers.coat: channel_J_m2 channel_margin critical_thickness_m crack_spacing_m
  probability cycles_to_failure channel_growth_margin
equipment.failure.interfaces: bond
equipment.failure.interfaces.bond: debond_J_m2 debond_margin blister_width_m blister_J_m2
  blister_margin
equipment.failure.governing: mode where margin
equipment.failure.not_judged[]: mode where needs
equipment.limits: passed checks
equipment.limits.checks: nodes.box.max margin.interfaces.bond.debond margin.interfaces.bond.blister
  links.feet.mean_W.max
equipment.limits.checks.nodes.box.max: value bound limit unit passed figure
equipment.limits.checks.margin.interfaces.bond.debond: value bound limit unit passed figure mode
equipment.limits.checks.margin.interfaces.bond.blister: value bound limit unit passed figure mode
  note
equipment.limits.checks.links.feet.mean_W.max: value bound limit unit passed figure
equipment.files: profile.npz history.csv summary.json fields.pvd case.yaml fields
equipment.history.csv: time_s temperature.min_K temperature.max_K orbit.sunlit
  faces.front.temperature_K faces.front.absorbed_solar_W_m2 faces.front.absorbed_albedo_W_m2
  faces.front.absorbed_earth_ir_W_m2 faces.front.electrical_W faces.back.temperature_K
  faces.back.absorbed_solar_W_m2 faces.back.absorbed_albedo_W_m2 faces.back.absorbed_earth_ir_W_m2
  nodes.box.temperature_K links.feet.heat_W blankets.back.temperature_K nodes.box.measured_K
  stress.warp_m stress.layers.coat.interior_min_Pa stress.layers.coat.interior_max_Pa
  stress.layers.coat.peak_von_mises_Pa stress.layers.coat.peak_principal_Pa
  stress.layers.coat.peak_min_principal_Pa stress.layers.plate.interior_min_Pa
  stress.layers.plate.interior_max_Pa stress.layers.plate.peak_von_mises_Pa
  stress.layers.plate.peak_principal_Pa stress.layers.plate.peak_min_principal_Pa
  failure.layers.coat.channel_J_m2 failure.interfaces.bond.debond_J_m2
  failure.interfaces.bond.blister_J_m2 loads.nodes.box.power_W loads_before.nodes.box.power_W
  strengths.coat.max_principal_Pa strengths.coat.min_principal_Pa strengths.plate.von_mises_Pa
panels: format version name model analysis warnings temperature panels probes energy links stress
  failure
panels.temperature: min_K max_K final_min_K final_max_K
panels.panels: deck fin
panels.panels.deck: min_K max_K final_min_K final_max_K
panels.panels.fin: min_K max_K final_min_K final_max_K
panels.probes: deck/middle
panels.probes.deck/middle: min_K max_K final_K
panels.energy: imbalance gained_W lost_W stored_W flows
panels.energy.flows: faces
panels.energy.flows.faces: deck/back fin/front deck/x_max fin/y_min
panels.energy.flows.faces.deck/back: power_W in_W out_W net_W
panels.energy.flows.faces.fin/front: convection_W in_W out_W net_W
panels.energy.flows.faces.deck/x_max: links_W in_W out_W net_W
panels.energy.flows.faces.fin/y_min: links_W in_W out_W net_W
panels.links: weld
panels.links.weld: mean_W min_W max_W
panels.stress: deflection max_displacement_m warp_m layers probes panels averaging_length_m
  buckling_factor
panels.stress.layers: deck/plate fin/plate
panels.stress.layers.deck/plate: interior_min_Pa interior_max_Pa peak_von_mises_Pa peak_principal_Pa
  peak_min_principal_Pa peak_at_m peak_time_s criterion strength_Pa margin
panels.stress.layers.fin/plate: interior_min_Pa interior_max_Pa peak_von_mises_Pa peak_principal_Pa
  peak_min_principal_Pa peak_at_m peak_time_s criterion strength_Pa margin
panels.stress.probes: deck/middle
panels.stress.probes.deck/middle: max_von_mises_Pa max_principal_Pa final_Pa
panels.stress.probes.deck/middle.final_Pa: xx yy zz xy yz xz
panels.stress.panels: deck fin
panels.stress.panels.deck: deflection max_displacement_m warp_m final_curvature_per_m
  averaging_length_m buckling_factor
panels.stress.panels.fin: deflection max_displacement_m warp_m final_curvature_per_m
  averaging_length_m buckling_factor
panels.failure: layers interfaces governing not_judged
panels.failure.governing: mode where margin
panels.files: history.csv summary.json fields.pvd case.yaml fields
panels.history.csv: time_s temperature.min_K temperature.max_K probes.deck/middle.temperature_K
  faces.deck/back.temperature_K faces.fin/front.temperature_K faces.deck/x_max.temperature_K
  faces.fin/y_min.temperature_K links.weld.heat_W panels.deck.min_K panels.deck.max_K
  panels.fin.min_K panels.fin.max_K stress.layers.deck/plate.interior_min_Pa
  stress.layers.deck/plate.interior_max_Pa stress.layers.deck/plate.peak_von_mises_Pa
  stress.layers.deck/plate.peak_principal_Pa stress.layers.deck/plate.peak_min_principal_Pa
  stress.probes.deck/middle.von_mises_Pa stress.probes.deck/middle.principal_Pa
  stress.panels.deck.warp_m stress.layers.fin/plate.interior_min_Pa
  stress.layers.fin/plate.interior_max_Pa stress.layers.fin/plate.peak_von_mises_Pa
  stress.layers.fin/plate.peak_principal_Pa stress.layers.fin/plate.peak_min_principal_Pa
  stress.panels.fin.warp_m stress.warp_m loads.faces.deck/back.power_W
  loads.faces.fin/front.convection.temperature_K strengths.deck/plate.von_mises_Pa
  strengths.fin/plate.von_mises_Pa
correlate: format version study name parameters correlations unidentifiable rms_K rms_before_K
  sensors warnings
correlate.parameters: feet
correlate.parameters.feet: value interval sd bounds at_bound kind unit shown
correlate.parameters.feet.shown: unit size zero
correlate.sensors: nodes.box
correlate.sensors.nodes.box: rms_K bias_K worst_K readings
correlate.files: case.yaml fitted.yaml correlate.json fitted.uncertainty.yaml correlate.csv
correlate.correlate.csv: sensor time_s measured_K model_K residual_K
scenarios.stress: deflection
scenarios.stress.layers.coat: peak_min_principal_Pa
scenarios.stress.layers.plate: peak_min_principal_Pa
scenarios: failure
scenarios.failure: layers interfaces governing not_judged
scenarios.failure.layers: coat
scenarios.failure.layers.coat: channel_J_m2 channel_margin critical_thickness_m crack_spacing_m
  probability cycles_to_failure
scenarios.failure.interfaces: coat/plate
scenarios.failure.interfaces.coat/plate: debond_J_m2 debond_margin blister_width_m blister_J_m2
  blister_margin
scenarios.failure.governing: mode where margin
scenarios.failure.not_judged[]: mode where needs
scenarios.limits.checks.temperature.max: figure
sweep: averaging_length_m
sweep.files: window.png lines.png
sweep.sweep.csv: stress.layers.coat.peak_min_principal_Pa stress.layers.plate.peak_min_principal_Pa
  failure.layers.coat.channel_J_m2 failure.interfaces.coat/plate.debond_J_m2
  failure.interfaces.coat/plate.blister_width_m failure.governing.margin
optimize.optimum.overrides: stress.averaging_length
optimize: averaging_length_m
optimize.optimize.csv: stress.layers.coat.peak_min_principal_Pa
  stress.layers.plate.peak_min_principal_Pa failure.layers.coat.channel_J_m2
  failure.interfaces.coat/plate.debond_J_m2 failure.interfaces.coat/plate.blister_width_m
  failure.governing.margin
optimize.files: search.png
uncertainty.statistics.temperature.min_K: samples mean sd percentiles sensitivity explained
uncertainty.statistics.temperature.min_K.percentiles: 1 5 50 95 99
uncertainty.statistics.temperature.min_K.sensitivity: faces.front.surface.emittance
uncertainty.statistics.temperature.swing_K: samples mean sd percentiles
uncertainty.statistics.temperature.swing_K.percentiles: 1 5 50 95 99
uncertainty.statistics.mass_per_area_kg_m2: samples mean sd percentiles
uncertainty.statistics.mass_per_area_kg_m2.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.warp_m: samples mean sd percentiles sensitivity explained
uncertainty.statistics.stress.warp_m.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.warp_m.sensitivity: faces.front.surface.emittance
uncertainty.statistics.stress.margin: samples mean sd percentiles sensitivity explained
uncertainty.statistics.stress.margin.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.margin.sensitivity: faces.front.surface.emittance
uncertainty.statistics.stress.max_displacement_m: samples mean sd percentiles sensitivity explained
uncertainty.statistics.stress.max_displacement_m.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.max_displacement_m.sensitivity: faces.front.surface.emittance
uncertainty.statistics.stress.layers.coat.interior_min_Pa: samples mean sd percentiles sensitivity
  explained
uncertainty.statistics.stress.layers.coat.interior_min_Pa.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.layers.coat.interior_min_Pa.sensitivity: faces.front.surface.emittance
uncertainty.statistics.stress.layers.coat.interior_max_Pa: samples mean sd percentiles sensitivity
  explained
uncertainty.statistics.stress.layers.coat.interior_max_Pa.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.layers.coat.interior_max_Pa.sensitivity: faces.front.surface.emittance
uncertainty.statistics.stress.layers.coat.peak_principal_Pa: samples mean sd percentiles sensitivity
  explained
uncertainty.statistics.stress.layers.coat.peak_principal_Pa.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.layers.coat.peak_principal_Pa.sensitivity:
  faces.front.surface.emittance
uncertainty.statistics.stress.layers.coat.peak_von_mises_Pa: samples mean sd percentiles sensitivity
  explained
uncertainty.statistics.stress.layers.coat.peak_von_mises_Pa.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.layers.coat.peak_von_mises_Pa.sensitivity:
  faces.front.surface.emittance
uncertainty.statistics.stress.layers.coat.margin: samples mean sd percentiles
uncertainty.statistics.stress.layers.coat.margin.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.layers.plate.interior_min_Pa: samples mean sd percentiles sensitivity
  explained
uncertainty.statistics.stress.layers.plate.interior_min_Pa.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.layers.plate.interior_min_Pa.sensitivity:
  faces.front.surface.emittance
uncertainty.statistics.stress.layers.plate.interior_max_Pa: samples mean sd percentiles sensitivity
  explained
uncertainty.statistics.stress.layers.plate.interior_max_Pa.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.layers.plate.interior_max_Pa.sensitivity:
  faces.front.surface.emittance
uncertainty.statistics.stress.layers.plate.peak_principal_Pa: samples mean sd percentiles
  sensitivity explained
uncertainty.statistics.stress.layers.plate.peak_principal_Pa.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.layers.plate.peak_principal_Pa.sensitivity:
  faces.front.surface.emittance
uncertainty.statistics.stress.layers.plate.peak_von_mises_Pa: samples mean sd percentiles
  sensitivity explained
uncertainty.statistics.stress.layers.plate.peak_von_mises_Pa.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.layers.plate.peak_von_mises_Pa.sensitivity:
  faces.front.surface.emittance
uncertainty.statistics.stress.layers.plate.margin: samples mean sd percentiles sensitivity explained
uncertainty.statistics.stress.layers.plate.margin.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.layers.plate.margin.sensitivity: faces.front.surface.emittance
uncertainty.statistics.faces.front.absorptance: samples mean sd percentiles
uncertainty.statistics.faces.front.absorptance.percentiles: 1 5 50 95 99
uncertainty.statistics.faces.front.emittance: samples mean sd percentiles sensitivity explained
uncertainty.statistics.faces.front.emittance.percentiles: 1 5 50 95 99
uncertainty.statistics.faces.front.emittance.sensitivity: faces.front.surface.emittance
uncertainty.statistics.orbit.period_s: samples mean sd percentiles
uncertainty.statistics.orbit.period_s.percentiles: 1 5 50 95 99
uncertainty.statistics.orbit.eclipse_fraction: samples mean sd percentiles
uncertainty.statistics.orbit.eclipse_fraction.percentiles: 1 5 50 95 99
uncertainty.statistics.orbit.beta_rad: samples mean sd percentiles
uncertainty.statistics.orbit.beta_rad.percentiles: 1 5 50 95 99
uncertainty.statistics: stress.layers.coat.peak_min_principal_Pa
  stress.layers.plate.peak_min_principal_Pa failure.layers.coat.channel_J_m2
  failure.interfaces.coat/plate.debond_J_m2 failure.governing.margin
  failure.interfaces.coat/plate.blister_width_m
uncertainty.statistics.stress.layers.coat.peak_min_principal_Pa: samples mean sd percentiles
  sensitivity explained
uncertainty.statistics.stress.layers.coat.peak_min_principal_Pa.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.layers.coat.peak_min_principal_Pa.sensitivity:
  faces.front.surface.emittance
uncertainty.statistics.stress.layers.plate.peak_min_principal_Pa: samples mean sd percentiles
  sensitivity explained
uncertainty.statistics.stress.layers.plate.peak_min_principal_Pa.percentiles: 1 5 50 95 99
uncertainty.statistics.stress.layers.plate.peak_min_principal_Pa.sensitivity:
  faces.front.surface.emittance
uncertainty.statistics.failure.layers.coat.channel_J_m2: samples mean sd percentiles sensitivity
  explained
uncertainty.statistics.failure.layers.coat.channel_J_m2.percentiles: 1 5 50 95 99
uncertainty.statistics.failure.layers.coat.channel_J_m2.sensitivity: faces.front.surface.emittance
uncertainty.statistics.failure.interfaces.coat/plate.debond_J_m2: samples mean sd percentiles
  sensitivity explained
uncertainty.statistics.failure.interfaces.coat/plate.debond_J_m2.percentiles: 1 5 50 95 99
uncertainty.statistics.failure.interfaces.coat/plate.debond_J_m2.sensitivity:
  faces.front.surface.emittance
uncertainty.statistics.failure.governing.margin: samples mean sd percentiles sensitivity explained
uncertainty.statistics.failure.governing.margin.percentiles: 1 5 50 95 99
uncertainty.statistics.failure.governing.margin.sensitivity: faces.front.surface.emittance
uncertainty.statistics.failure.interfaces.coat/plate.blister_width_m: samples mean sd percentiles
  sensitivity explained
uncertainty.statistics.failure.interfaces.coat/plate.blister_width_m.percentiles: 1 5 50 95 99
uncertainty.statistics.failure.interfaces.coat/plate.blister_width_m.sensitivity:
  faces.front.surface.emittance
uncertainty: averaging_length_m
uncertainty.files: spread.png sensitivity.png
uncertainty.uncertainty.csv: stress.layers.coat.peak_min_principal_Pa
  stress.layers.plate.peak_min_principal_Pa failure.layers.coat.channel_J_m2
  failure.interfaces.coat/plate.debond_J_m2 failure.governing.margin
  failure.interfaces.coat/plate.blister_width_m
