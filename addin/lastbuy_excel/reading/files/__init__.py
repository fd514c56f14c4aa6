"""From the bytes of a file to grids of cells. A file is told by its content, not by its name.

`workbook_file` and `text_file` are the ways in. Each of the others reads one kind of workbook.
"""
