"""Tables, charts, the page and the workbook for OLG results."""
