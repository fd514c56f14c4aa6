"""The one reader: cells, files and JSON go in, and checked values or one refusal come out.

It works in stages, a folder each. A folder only uses those that stand above it here:

text      Reads one text as a number, a date, a period, a unit or a pair.
files     Turns a file of any format into grids of cells.
inputs    Holds what was given, and checks and converts it to values.
headings  Decides what each column of a table is.
history   Turns past demand, in any layout, into records.
tables    Reads the rows of a table, without its totals and notes.
cases     Reads all the inputs of a study, from labelled lines, JSON or unnamed tabs.

Beside them, `cells` has the grids that all stages work on, and `refusal` the exceptions.

The reader knows no input by its name. All that it needs stands in each input's `Field`.

What it has to say has three weights:

complaint  Something is wrong, and nothing is solved. A `Refusal` carries all complaints.
doubt      One row of a table cannot be trusted. In a list of parts only that row is left out.
remark     It is read, but in a way that the user should know of. People see it as a warning.

A place is where something stands, in a user's words: "List!B4" or "row 4, column B".
A solved copy is the workbook that is written from an input file, and that can be read again.
A fault is a model's word for a bad input. It names a key, and becomes a complaint about a cell.
"""
