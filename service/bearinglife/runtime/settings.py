"""Settings, from environment variables that start with BEARINGLIFE_."""

import os
import sys
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from bearinglife.errors import InputError
from bearinglife.schemas.common import problems_of

PREFIX = "BEARINGLIFE_"


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def default_data_dir() -> Path:
    if is_root():
        # PostgreSQL then runs as nobody, who cannot enter root's home.
        return Path("/var/lib/bearinglife")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "bearinglife"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "bearinglife"


def default_download_dir() -> Path:
    """Beside the usual data folder, and not in a cache: a later start must need no network."""
    return Path(f"{default_data_dir()}-programs")


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, frozen=True)

    database_url: str | None = Field(None, repr=False)
    broker_url: str | None = Field(None, repr=False)
    broker_prefix: str = "bearinglife:"
    data_dir: Path = Field(default_factory=default_data_dir)
    download_dir: Path = Field(default_factory=default_download_dir)
    conda_mirror: str | None = Field(None, repr=False)
    programs_dir: Path | None = None
    admin_token: SecretStr | None = Field(None, min_length=16)
    lease_seconds: float = Field(30, ge=0.5, le=3600)
    stall_seconds: int = Field(30, ge=1, le=3600)
    max_queued_jobs: int = Field(5000, ge=1)
    requests_per_minute: int = Field(60_000, ge=1)
    trusted_proxies: int = Field(0, ge=0)
    log_level: Literal["DEBUG", "INFO", "WARNING", "ERROR"] = "INFO"
    url: str | None = None
    token: SecretStr | None = None

    @field_validator("data_dir", "download_dir", "programs_dir")
    @classmethod
    def _absolute(cls, folder: Path | None) -> Path | None:
        return folder and folder.expanduser().resolve()

    @field_validator("conda_mirror")
    @classmethod
    def _names_a_place(cls, mirror: str | None) -> str | None:
        """A bare word would be taken for another public channel."""
        if mirror is None or "://" in mirror:
            return mirror
        return Path(mirror).expanduser().resolve().as_uri()

    @field_validator("admin_token", "token")
    @classmethod
    def _fits_in_a_header(cls, token: SecretStr | None) -> SecretStr | None:
        if token and not all("!" <= sign <= "~" for sign in token.get_secret_value()):
            raise ValueError("a token holds only ASCII letters, digits and signs, and no space")
        return token


def load_settings(**overrides: Any) -> Settings:
    """The environment's settings, but for the overrides that are not None."""
    try:
        return Settings(**{name: value for name, value in overrides.items() if value is not None})
    except ValidationError as error:
        problem = problems_of(error)[0]
        raise InputError(f"{PREFIX}{str(problem.field).upper()}: {problem.message}.") from None
