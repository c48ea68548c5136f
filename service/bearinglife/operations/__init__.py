"""What the API and the pages can do. Each function runs inside one transaction."""
