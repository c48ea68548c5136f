"""The sizes past which a file is refused."""

from bearinglife.errors import TooLargeError

MAX_FILE_BYTES = 50 * 2**20


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise TooLargeError(
            f"The file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB. Split it."
        )
