"""From past demand, as an export or a person lays it out, to records.

layout        Where the heading is, and whether records stand in rows or periods in columns.
observations  The cells that a layout holds, each with its part and its period.
tidy          Said of values as a solved copy has them: numbers and dates in place of their texts.
"""
