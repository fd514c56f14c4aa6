"""From the bytes of a file to grids of cells. A file is told by its content, not by its name.

`workbook_file` and `text_file` are the ways in. `tabs` has what the formats share, and each of the
others reads one kind of workbook.
"""
