"""Every kind of reference, read into one form: entries of labelled cells."""
