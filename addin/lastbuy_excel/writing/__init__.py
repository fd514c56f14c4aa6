"""Results as workbooks, web pages, CSV, JSON and terminal text.

`workbook` builds every workbook, and `text` gives the terminal text, JSON and CSV. `report` decides
what the Report says, `reference` writes a study's page for the docs, and `files` saves any of them.
Each folder defines its own words:

shared       Holds what all tabs of a workbook use: formats, formulas, charts and long tables.
tabs         Writes each tab.
solved_copy  Carries what a user added to a workbook over into its solved copy.
web          Writes the Report as a web page.

These words are used in all of them:

template        The workbook that ships with a study, with its example solved.
solved copy     A new workbook with the inputs of a user's file and their results. The file itself,
                the source, is never changed.
copy of values  A solved copy without macros, in which results stand in place of our formulas.
Report          The one page that sums up the answer, to be signed.
band            Tables that stand side by side in the Report.
"""
