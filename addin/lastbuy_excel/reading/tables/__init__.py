"""From a table as a person sees it to one row of inputs for each part. `reader` lists the steps.

line        A row of the grid, as opposed to a row of the table that is handed over.
group       The rows of one part, or those that one subtotal sums.
price unit  The number of parts that a price is for, as SAP gives it.
"""
