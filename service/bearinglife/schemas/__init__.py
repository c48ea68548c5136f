"""Each request and result, declared once for the API, the command line and the pages."""
