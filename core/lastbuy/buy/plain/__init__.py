"""All steps in one call of a kernel, for the simplest parts. That makes a long list quick.

plain part  One with the same inputs in every interval, no budget, and no supply but repair.
batch       Many plain parts that are solved in one call.
role        What a row of a batch's results stands for, such as the advice or ordering nothing.
"""
