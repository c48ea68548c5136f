"""Does a test meet its requirement?"""

__all__: list[str] = []
