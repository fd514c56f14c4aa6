"""Reading all the inputs of one study, from labelled lines, JSON, or tabs that nobody named.

labelled inputs  A label, its value and maybe its unit, side by side as on the Input tab.
unnamed tabs     Tabs without our defined names, so that only their content says what they hold.
block            The labelled inputs on an unnamed tab.
legend           A tab of words that explains a table, and may state its units.
series           A table with a row for each interval or year. Each of its columns is a list.
"""
