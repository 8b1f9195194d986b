"""What users write: scenarios, their shocks, and the files that hold them."""
