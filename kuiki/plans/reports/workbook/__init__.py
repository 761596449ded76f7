"""The Excel workbook. Only export.py needs Django."""
