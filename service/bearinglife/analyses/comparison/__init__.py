"""Do campaigns share a shape, and do their L10 differ?"""
