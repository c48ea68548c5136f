"""Writing campaigns, results and the template workbook."""
