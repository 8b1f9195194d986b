"""Reading a GAMS listing: its DISPLAY blocks, solution blocks and solve summaries."""
