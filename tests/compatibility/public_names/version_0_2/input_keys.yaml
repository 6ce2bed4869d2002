# Added in version 0.2.0. Never remove from this list.
case.materials[].expansion: temperature value kind kind=instantaneous kind=secant reference
case.materials[].youngs_modulus: temperature value
case.materials[].tensile_strength: temperature value
case.materials[].yield_strength: temperature value
case.materials[]: tangent_modulus compressive_strength shear_strength fracture_toughness weibull
  fatigue crack_growth temperature_range
case.materials[].compressive_strength: temperature value
case.materials[].weibull: modulus area
case.materials[].fatigue: strength_coefficient strength_exponent ductility_coefficient
  ductility_exponent
case.materials[].crack_growth: rate at exponent length
case.panel: diameter mass power
case.panel.layers[].material: base density specific_heat conductivity diffusivity expansion
  youngs_modulus poisson_ratio shear_modulus tensile_strength yield_strength tangent_modulus
  compressive_strength shear_strength fracture_toughness weibull fatigue crack_growth
  temperature_range
case.panel.layers[].material.specific_heat: temperature value
case.panel.layers[].material.conductivity: temperature value
case.panel.layers[].material.expansion: temperature value kind kind=instantaneous kind=secant
  reference
case.panel.layers[].material.youngs_modulus: temperature value
case.panel.layers[].material.tensile_strength: temperature value
case.panel.layers[].material.yield_strength: temperature value
case.panel.layers[].material.compressive_strength: temperature value
case.panel.layers[].material.weibull: modulus area
case.panel.layers[].material.fatigue: strength_coefficient strength_exponent ductility_coefficient
  ductility_exponent
case.panel.layers[].material.crack_growth: rate at exponent length
case.panel.layers[]: deposited_at mass power angle layup tiles
case.panel.layers[].power: file column time_column time value unit time_unit repeat peak duty_cycle
  standby period start sunlit eclipse
case.panel.power: file column time_column time value unit time_unit repeat peak duty_cycle standby
  period start sunlit eclipse
case: panels nodes links correlate
case.panels[]: size diameter layers mass power centre normal x_axis
case.panels[].layers[]: name material stress_free_temperature residual_stress deposited_at mass
  power thickness angle layup tiles
case.panels[].layers[].material: base density specific_heat conductivity diffusivity expansion
  youngs_modulus poisson_ratio shear_modulus tensile_strength yield_strength tangent_modulus
  compressive_strength shear_strength fracture_toughness weibull fatigue crack_growth
  temperature_range
case.panels[].layers[].material.specific_heat: temperature value
case.panels[].layers[].material.conductivity: temperature value
case.panels[].layers[].material.expansion: temperature value kind kind=instantaneous kind=secant
  reference
case.panels[].layers[].material.youngs_modulus: temperature value
case.panels[].layers[].material.tensile_strength: temperature value
case.panels[].layers[].material.yield_strength: temperature value
case.panels[].layers[].material.compressive_strength: temperature value
case.panels[].layers[].material.weibull: modulus area
case.panels[].layers[].material.fatigue: strength_coefficient strength_exponent
  ductility_coefficient ductility_exponent
case.panels[].layers[].material.crack_growth: rate at exponent length
case.panels[].layers[].power: file column time_column time value unit time_unit repeat peak
  duty_cycle standby period start sunlit eclipse
case.panels[].power: file column time_column time value unit time_unit repeat peak duty_cycle
  standby period start sunlit eclipse
case.mesh.regions[].material: base density specific_heat conductivity diffusivity expansion
  youngs_modulus poisson_ratio shear_modulus tensile_strength yield_strength tangent_modulus
  compressive_strength shear_strength fracture_toughness weibull fatigue crack_growth
  temperature_range
case.mesh.regions[].material.specific_heat: temperature value
case.mesh.regions[].material.conductivity: temperature value
case.mesh.regions[].material.expansion: temperature value kind kind=instantaneous kind=secant
  reference
case.mesh.regions[].material.youngs_modulus: temperature value
case.mesh.regions[].material.tensile_strength: temperature value
case.mesh.regions[].material.yield_strength: temperature value
case.mesh.regions[].material.compressive_strength: temperature value
case.mesh.regions[].material.weibull: modulus area
case.mesh.regions[].material.fatigue: strength_coefficient strength_exponent ductility_coefficient
  ductility_exponent
case.mesh.regions[].material.crack_growth: rate at exponent length
case.mesh.regions[]: deposited_at mass power
case.mesh.regions[].power: file column time_column time value unit time_unit repeat peak duty_cycle
  standby period start sunlit eclipse
case.mesh: size coatings
case.mesh.coatings[]: name material stress_free_temperature residual_stress deposited_at mass power
  thickness angle layup tiles face
case.mesh.coatings[].power: file column time_column time value unit time_unit repeat peak duty_cycle
  standby period start sunlit eclipse
case.faces[].incident: time value peak duty_cycle standby period start sunlit eclipse
case.faces[].power: time value sunlit eclipse
case.faces[].temperature: time value peak duty_cycle standby period start sunlit eclipse
case.faces[].convection.temperature: time value peak duty_cycle standby period start sunlit eclipse
case.faces[].radiates_to: time value peak duty_cycle standby period start sunlit eclipse
case.faces[].incident_infrared: time value peak duty_cycle standby period start sunlit eclipse
case.faces[].absorbed: time value peak duty_cycle standby period start sunlit eclipse
case.faces[].mount.temperature: time value peak duty_cycle standby period start sunlit eclipse
case.faces[]: insulation cells
case.faces[].insulation: effective_emittance
case.faces[].cells: efficiency coverage temperature_coefficient reference_temperature
case.patches[].incident: time value peak duty_cycle standby period start sunlit eclipse
case.patches[].power: time value sunlit eclipse
case.patches[].temperature: time value peak duty_cycle standby period start sunlit eclipse
case.patches[].convection.temperature: time value peak duty_cycle standby period start sunlit
  eclipse
case.patches[].radiates_to: time value peak duty_cycle standby period start sunlit eclipse
case.patches[].incident_infrared: time value peak duty_cycle standby period start sunlit eclipse
case.patches[].absorbed: time value peak duty_cycle standby period start sunlit eclipse
case.patches[].mount.temperature: time value peak duty_cycle standby period start sunlit eclipse
case.patches[]: insulation cells diameter centre
case.patches[].insulation: effective_emittance
case.patches[].cells: efficiency coverage temperature_coefficient reference_temperature
case.nodes[]: heat_capacity mass specific_heat power heater initial_temperature measured
case.nodes[].power: file column time_column time value unit time_unit repeat peak duty_cycle standby
  period start sunlit eclipse
case.nodes[].heater: power on_below off_above sensor
case.nodes[].measured: file column time_column time value unit time_unit repeat temperature sheet
  offset shift
case.links[]: between conductance radiative_area
case.interfaces[]: contact_conductance toughness flaw_width crack_growth
case.interfaces[].crack_growth: rate at exponent length
case.orbit: attitude=anti-sun attitude=tumbling body body=earth body=moon body=mercury body=venus
  body=mars body=jupiter body=saturn body=uranus body=neptune
case.orbit.attitude: point=anti-sun align_with=anti-sun tumbling
case.environment: planet_ir
case.thermal: initial_state initial_state=steady initial_state=periodic
case.stress: plasticity cycles deflection deflection=small deflection=large buckling
case.probes[]: measured
case.probes[].measured: file column time_column time value unit time_unit repeat temperature sheet
  offset shift
case.limits: patches nodes heaters figures
case.limits.patches[]: min max
case.limits.nodes[]: min max
case.limits.heaters[]: duty_cycle mean_power
case.uncertainty: correlations
case.uncertainty.correlations[]: between coefficient
case.correlate: vary warp reading_sd
case.correlate.vary[]: from to
case.correlate.warp: value sd scenario
surface.surface.absorptance: diffuse
surface.surface: temperature_range sample wavelength_file wavelength_range
surface.surface.infrared: sample wavelength_file wavelength_range
surface.surface.measured: sample wavelength_file wavelength_range
