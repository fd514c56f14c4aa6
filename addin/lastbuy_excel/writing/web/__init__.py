"""The Report as one web page, with its charts drawn as SVG."""
