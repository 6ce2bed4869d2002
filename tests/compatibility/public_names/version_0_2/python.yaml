# Added in version 0.2.0. Never remove from this list.
fem_coat: Attitude Case Cells Convection Correlate DutyCycle Elements Environment Face Heater
  History Insulation Interface Layer Limits Link Material Measured Mesh Mount Node Optimize Orbit
  OrbitLevels Panel Patch PlacedPanel Probe Radiation Region Stress Support Surface Thermal
  Uncertainty correlate fit_diffusivity fit_emittance
surfaces: OpticalModel
failure: Blister StressedLayer blister channel_energy crack_spacing critical_thickness debond_energy
  failure_probability relax
case: save
result: to_dataframe plot_history plot_profile
envelope: to_dataframe plot
study: to_dataframe plot
correlation: overrides to_dataframe plot save summary
DiffusivityFit: diffusivity interval material to_dataframe plot warnings usable save
EmittanceFit: emittance interval surface to_dataframe plot warnings usable save
Tilts: normal random
OpticalConstants: read
Blister: buckling_width side_energy front_energy
