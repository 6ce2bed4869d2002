# Added in version 0.2.0. Never remove from this list.
new: -h
check: -h
run: -h
view: -h
report: -h
sweep: -h
optimize: -h
uncertainty: -h
correlate: -h --help CASE --set --out --json --no-report --jobs --scheduler
compare: -h --help DIR --out --json --no-report
surface: -h
fit: -h
fit diffusivity: -h
fit emittance: -h
library: -h
schema: -h
templates: cubesat
library material: aluminium-6061-t6-cryogenic stainless-steel-304-cryogenic
  titanium-6al-4v-cryogenic copper-cryogenic cover-glass silicon germanium gallium-arsenide
  silicone-adhesive epoxy-adhesive anodic-alumina peo-alumina
library finish: black-kapton germanium-black-kapton triple-junction-cells silicon-cells anodic-clear
  anodic-black anodic-chromic peo-white peo-black
