"""A New Keynesian model with capital and Rotemberg price-adjustment costs."""
