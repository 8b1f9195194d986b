"""Many versions of one scenario, over shock sizes and calibration values."""
