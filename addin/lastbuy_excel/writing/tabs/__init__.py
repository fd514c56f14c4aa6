"""The tabs of a workbook."""
