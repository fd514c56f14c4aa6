"""Everything of lastbuy that touches a person: cells, workbooks, the add-in, the command.

Inputs take the same way, whether a formula, a button or the command asks:

1. `sources` finds the study that a file or a workbook is for, and has `reading` read its inputs.
2. `solving` checks those, and computes each result when it is asked for.
3. `writing` turns results into workbooks, text and web pages; `excel` hands them to Excel.

`studies` describes each study once, in the terms of `declaration` and `study`. `cli` is the
command, and `udfs` is what the add-in calls. `setup` installs the add-in, and `shipped` builds the
templates.

study        A kind of question with its inputs and results, such as the last time buy.
case         One set of inputs for a study, as the study's own object.
action       A button, with the result tabs that it fills. A study's first action is its main one.
live study   A study that is quick enough to be solved on every edit. Others wait for the button.
question     One figure or text that an Input tab asks for after an edit; see `functions.Question`.
fingerprint  A code for a set of inputs, which changes when an input does.
block        A result table as a sheet holds it: a row for its remark, its headings, and its rows.
warning      Something to keep in mind about an answer. Saved workbooks call these "cautions".
format       The numbered layout of a workbook. Every format that was released stays readable.
"""
