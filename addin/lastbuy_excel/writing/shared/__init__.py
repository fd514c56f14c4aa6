"""What all tabs of a workbook use: formats, formulas, charts and long tables.

canvas        The workbook that is being written, with the case and all that its tabs share.
look          The format of a cell. A style, such as "money", adds a number format and an alignment.
spot          A cell to write to, with its look.
frame         The place and size of a chart.
Workings      The hidden tab, for what only feeds a chart, a formula or the Report.
live answer   The one call to Python that a workbook makes on an edit. Its replies fill a hidden
              row, from which the formulas of the Input tab pick.
button texts  The texts that a button puts on Workings, where formulas look them up by key.
room          A named stretch of rows for a table or a paragraph to grow in. A button shows the rows
              that are in use, and hides the others.
stamp         The fingerprint of the inputs when a button was last pressed. If it differs from the
              present one, that button's tabs are stale, and say so.
tally         A checksum of the input tables, by a plain formula. It is stamped too in a study that
              is not live, whose tables are too long to send to Python on every edit.
head, tail    The upper rows of a long table, which XlsxWriter writes, and the rest, which we write.
"""
