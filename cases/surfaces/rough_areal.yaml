# A blasted or sprayed texture has no direction, so it needs an areal scan.
#   fem-coat surface cases/surfaces/rough_areal.yaml --plot rough.png
model: rough
profile: ../data/blasted_scan.sdf            # synthetic
base: {absorptance: 0.25, emittance: 0.8}    # the same material when smooth
