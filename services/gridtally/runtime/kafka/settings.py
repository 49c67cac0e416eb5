"""How to reach a broker: its address, the market's name, TLS and SASL."""

import os
import re
import ssl
import tomllib
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, SecretStr, ValidationError, model_validator

from gridtally.model.errors import InputError

ENVIRONMENT_PREFIX = "GRIDTALLY_KAFKA_"


class Security(BaseModel):
    """Each is a key of the configuration file, and a variable such as GRIDTALLY_KAFKA_SASL_PASSWORD."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    tls: bool = False
    tls_ca_file: Path | None = None
    tls_certificate_file: Path | None = None
    tls_key_file: Path | None = None
    sasl_mechanism: Literal["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"] | None = None
    sasl_username: str | None = None
    sasl_password: SecretStr | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        given = [each is not None for each in (self.sasl_mechanism, self.sasl_username, self.sasl_password)]
        if any(given) and not all(given):
            raise ValueError("SASL needs all of sasl_mechanism, sasl_username and sasl_password")
        if not self.tls and (self.tls_ca_file or self.tls_certificate_file or self.tls_key_file):
            raise ValueError("a TLS file is named, but tls is not true")
        return self

    def ssl_context(self) -> ssl.SSLContext | None:
        if not self.tls:
            return None
        try:
            context = ssl.create_default_context(cafile=self.tls_ca_file)
            if self.tls_certificate_file:
                context.load_cert_chain(self.tls_certificate_file, self.tls_key_file)
        except OSError as error:
            files = ", ".join(str(each) for each in (self.tls_ca_file, self.tls_certificate_file) if each)
            raise InputError(f"cannot load the TLS files {files}: {error}") from None
        return context


class KafkaSettings(BaseModel):
    model_config = ConfigDict(frozen=True)

    servers: str
    market: str = "gridtally"
    security: Security = Security()
    # For new topics. None takes 3, or as many brokers as there are.
    replication: int | None = None
    # A worker that comes back under its name gets its partitions at once.
    worker: str | None = None
    session_seconds: int = 10

    def client_options(self) -> dict[str, Any]:
        """What every aiokafka client takes."""
        security = self.security
        protocol = "SSL" if security.tls else "PLAINTEXT"
        options: dict[str, Any] = {"bootstrap_servers": self.servers, "ssl_context": security.ssl_context()}
        if security.sasl_password is None:
            return options | {"security_protocol": protocol}
        return options | {
            "security_protocol": f"SASL_{protocol}",
            "sasl_mechanism": security.sasl_mechanism,
            "sasl_plain_username": security.sasl_username,
            "sasl_plain_password": security.sasl_password.get_secret_value(),
        }


def require_market_name(market: str) -> None:
    # Without dots, no market's topics can begin with another's prefix.
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9-]{0,62}", market):
        raise InputError(f"--market takes up to 63 letters, digits and hyphens, not {market!r}")


def read_settings(servers: str, market: str, config: Path | None = None) -> KafkaSettings:
    if not re.fullmatch(r"[\w.:\[\]-]+:\d{1,5}(,[\w.:\[\]-]+:\d{1,5})*", servers):
        raise InputError(f"--kafka takes host:port, or several with commas between, not {servers!r}")
    require_market_name(market)
    return KafkaSettings(servers=servers, market=market, security=_read_security(config))


def _read_security(config: Path | None) -> Security:
    try:
        values = tomllib.loads(config.read_text(encoding="utf-8-sig")) if config else {}
    except (OSError, ValueError) as error:
        raise InputError(getattr(error, "strerror", None) or str(error), config) from None
    for key in Security.model_fields:
        if value := os.environ.get(ENVIRONMENT_PREFIX + key.upper()):
            values[key] = value
    try:
        return Security.model_validate(values)
    except ValidationError as error:
        # The value is left out of the message: it may be a password.
        fault = error.errors(include_input=False)[0]
        key = ".".join(map(str, fault["loc"]))
        raise InputError(f"Kafka setting {key}: {fault['msg']}" if key else fault["msg"], config) from None
