# Warning: the data do not determine feet: its interval is the whole of its bounds
{feet: 0.2490831127 W/K}
