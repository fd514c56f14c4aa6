"""What a solved copy keeps of its source: own tabs, notes and formulas, and the start date.

our tabs   The tabs that lastbuy wrote in the source. All others are the user's own.
note       A cell that the user added to one of our tabs, or a formula that had to become its value.
           The copy lists these on the tab "Your notes".
lost cell  A cell of our tabs that has no counterpart in the copy.
"""
