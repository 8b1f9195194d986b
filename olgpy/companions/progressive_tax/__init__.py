"""Progressive taxation with human capital, after Vasilev (2016)."""
