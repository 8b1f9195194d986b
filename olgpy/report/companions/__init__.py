"""Charts and pages for the companion models."""
