"""All steps in one call of a kernel, for the simplest parts. That makes a long list quick.

plain part  One with no budget and no supply but repair, of which only the fleet changes over time.
batch       Many plain parts that are solved in one call.
role        What a row of a batch's results stands for, such as the advice or ordering nothing.
"""
