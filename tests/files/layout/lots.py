"""A small made-up test. A bar separates the cells of a row."""

FOUR = "412F 655F 980S 980S"
TWO = "412F 655F"
BODY = "1|412|F\n2|655|F\n3|980|S\n4|980|S"
TABLE = f"No|Life (h)|Status\n{BODY}"
FAILURES = "No|Life (h)\n1|412\n2|655"
TYPE = {"bearing_type": "deep_groove_ball"}
