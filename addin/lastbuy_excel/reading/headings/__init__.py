"""Finding a table's heading, and deciding what each of its columns is.

meaning  The input that a heading names, with its unit.
role     A column that is no input but bears on the others, such as Currency or Location.
sense    One word for all that mean the same in a heading, such as "stock" for "voorraad".
manner   How a column's values are meant, such as "month first" or "per installed part".

`assignment` gives each column a meaning, and `part_column` and `second_look` weigh the columns of
a list of parts against each other. A column ends up sure, guessed, or open with a question.
"""
