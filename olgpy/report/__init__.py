"""Charts, HTML pages and workbooks. Reads results and nothing else."""
