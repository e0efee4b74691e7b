"""The long checks and the generators behind scripts/maintain. The wheel does not hold them."""
