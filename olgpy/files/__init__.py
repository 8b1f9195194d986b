"""Reading what users write and writing results safely. Knows no economics."""
