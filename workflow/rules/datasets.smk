"""Every method, and a notebook, on each data set that the configuration names."""
