"""Reading one text as people type it and as SAP prints it, in English, Dutch or German.

mark   The decimal mark, a point or a comma. Numbers that stand together settle it for each other.
scale  What a unit multiplies its figures by, such as 1000 for "x 1000 EUR".
span   The number of periods that a figure covers, such as 36 in "last 36 months".
plain  Said of a number that is only digits and maybe a mark, and can be read in only one way.
"""
