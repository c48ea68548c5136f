"""Questions that go beyond one campaign. Each package here is one kind of analysis."""
