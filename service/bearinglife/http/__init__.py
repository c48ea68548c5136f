"""What the API and the pages share: who is calling, one transaction a request, and errors."""
