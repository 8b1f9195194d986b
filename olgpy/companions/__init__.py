"""Four small growth and business-cycle models, and the collocation toolkit that solves them."""
