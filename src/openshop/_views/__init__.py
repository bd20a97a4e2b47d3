"""Plans as people see them: text, charts, a report and a workbook."""
