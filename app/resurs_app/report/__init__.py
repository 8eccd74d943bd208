"""The A4 report. Its content becomes strips, strips fill pages, and charts are merged in last."""
