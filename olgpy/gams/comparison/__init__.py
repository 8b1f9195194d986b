"""Setting a reference beside a scenario's results, cell by cell, and explaining the gaps."""
