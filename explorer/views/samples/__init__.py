"""Pictures that a script orders from the sampler."""
