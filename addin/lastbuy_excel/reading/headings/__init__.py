"""Finding a table's heading, and deciding what each of its columns is.

meaning  The input that a heading names, with its unit.
role     A column that is no input but bears on the others, such as Currency or Location.
sense    One word for all that mean the same in a heading, such as "stock" for "voorraad".
mapped   Said of a heading that the user explained, on the Reading tab or with --column.
reading  The words in which the Reading tab says how a column was read.
"""
