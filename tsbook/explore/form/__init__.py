"""The form behind ``ts.explore.workbook``."""
