"""What every kind of design shares: the common keys, and the design with its figures, checks and parts."""
