"""The life that a model's record supports for conditions not yet tested."""
