"""Putting lastbuy on a laptop, checking it there, and taking it off again.

add-in    The file lastbuy.xlam, which is built on the laptop for the Python that installs it.
server    The Python process that the add-in starts through xlwings' DLL.
kernels   The models' inner loops. numba compiles them, and installing does that ahead of time.
record    A file that lists what was installed, so that exactly that can be removed.
shortcut  "Solve with lastbuy", which solves a saved study where Excel may not start Python.
link      One thing that has to work between Excel and an answer. The doctor checks each.
finding   What the doctor says of one link, with the fix if it fails.
policy    A setting of Windows or Office with which an IT department may block lastbuy.
bundle    A zip file with all that is needed to install on a laptop without internet.
pins      The versions of the packages that go into a bundle.
"""
