"""What all tabs of a workbook share."""
