"""The sizes past which a file is refused."""

from bearinglife.errors import TooLargeError
from bearinglife.schemas.common import MAX_ROWS

MAX_FILE_BYTES = 50 * 2**20
MAX_UNPACKED_BYTES = 500 * 2**20
MAX_CELLS = 30_000_000
MAX_COLUMNS = 2000
MAX_SHEETS = 2000
# A campaign takes ten times the memory of an observation.
MAX_CAMPAIGNS = 200_000
MAX_LISTED_PROBLEMS = 10_000
# Titles, headers and notes are not rows, but are only told from rows after loading.
MAX_LOADED_ROWS = MAX_ROWS + 10_000


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise TooLargeError(
            f"The file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB. Split it."
        )


def too_many_rows() -> TooLargeError:
    return TooLargeError(f"The file has more than the limit of {MAX_ROWS:,} rows. Split it.")


def check_campaign_count(count: int) -> None:
    if count > MAX_CAMPAIGNS:
        raise TooLargeError(
            f"The file has more than the limit of {MAX_CAMPAIGNS:,} campaigns. Split it."
        )


def check_extent(rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise TooLargeError(
            f"The table spans more than the limit of {MAX_COLUMNS:,} columns "
            f"or {MAX_CELLS:,} cells. Remove what is not needed, or split the file."
        )
