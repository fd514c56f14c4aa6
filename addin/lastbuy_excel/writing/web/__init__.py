"""The Report as a web page."""
