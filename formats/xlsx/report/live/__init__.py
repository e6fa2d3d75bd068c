"""The live workbook: the stiffness method as spreadsheet formulas over the cells of the model's sheets."""
