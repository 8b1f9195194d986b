"""A comparison for the terminal, as a CSV file and as a page. It reads the comparison alone."""
