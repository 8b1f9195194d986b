"""From a table of population by age to the cohort growth of a calibration."""
