# A line profile stands for long grooves; rough_areal.yaml has a texture without a direction.
#   fem-coat surface cases/surfaces/rough.yaml --plot rough.png
model: rough
profile: ../data/grooved_profile.csv         # synthetic; the header gives the units
base: {absorptance: 0.25, emittance: 0.8}    # the same material when smooth
method: exact                                # or li
