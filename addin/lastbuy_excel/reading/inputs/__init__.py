"""What was given for each input, and the checked values that the models get.

entry    The cells that were found for one input, with their unit. They are not checked yet.
given    All entries and tables of a study, with what the reader has to say about them.
values   The checked inputs by key, in the units that the models take.
records  A history as it was found, with a record for each movement or each part and period.
reading  What a column was taken for: sure, guessed, or open and so the subject of a question.
choice   What the user said that a column, a kind of transaction or a tab is.
batch    Rows of a long table in which the same cells are filled, and which are read together.

`values` reads entries one by one, and `scalars` one cell of them. For long tables, `whole_columns`
parses a column in bulk, and `batches` converts and checks such columns in batches.
"""
