# Added in version 0.2.0. Never remove from this list.
fem_coat.correlate: case * out= jobs= scheduler=
fem_coat.fit_diffusivity: test= overrides= * time= boundary= sensor=
fem_coat.fit_emittance: test= overrides= * time= temperature= shroud_temperature=
failure.StressedLayer: thickness youngs_modulus poisson_ratio stress=
failure.blister: layers flaw_width bond=
failure.channel_energy: layers layer= spacing=
failure.crack_spacing: layers toughness layer=
failure.critical_thickness: layers layer= * toughness= bond_toughness= flaw_width=
failure.debond_energy: layers bond=
failure.failure_probability: stress area * strength modulus coupon_area
failure.relax: layers
case.save: path
result.plot_history: what= file=
result.plot_profile: file=
envelope.plot: file=
study.plot: file= * what=
correlation.plot: file=
correlation.save: directory
Tilts.normal: mean deviation
OpticalConstants.read: path unit=
