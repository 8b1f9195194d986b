"""Lucas growth with a government, after Kejak (2000)."""
