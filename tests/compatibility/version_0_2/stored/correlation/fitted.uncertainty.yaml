# Warning: the data do not determine feet: its interval is the whole of its bounds
inputs:
  feet: {from: 0.02 W/K, to: 1 W/K}
