import asyncio
import shutil
import subprocess

import pytest

from gridtally.model.errors import InputError, Unavailable
from gridtally.runtime.kafka.broker import free_ports
from gridtally.runtime.kafka.log import KafkaLog
from gridtally.runtime.kafka.settings import read_settings
from gridtally.runtime.layout import Stream
from gridtally.runtime.log import Entry, Topic, read_span
from tests.support import need, real_broker


def test_tls_and_sasl_let_in_only_who_has_the_password_and_trusts_the_broker(tmp_path, monkeypatch):
    need(shutil.which("openssl"), "openssl, to make a certificate")
    key, certificate, config = tmp_path / "key.pem", tmp_path / "certificate.pem", tmp_path / "kafka.toml"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    (tmp_path / "both.pem").write_text(key.read_text() + certificate.read_text())
    plain, controller, secure = (f"127.0.0.1:{port}" for port in free_ports(3))
    login = 'org.apache.kafka.common.security.plain.PlainLoginModule required user_market="sesame";'
    overrides = {
        "listeners": f"PLAINTEXT://{plain},CONTROLLER://{controller},SASL_SSL://{secure}",
        "controller.quorum.voters": f"1@{controller}",
        "listener.security.protocol.map": "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL",
        "sasl.enabled.mechanisms": "PLAIN",
        "listener.name.sasl_ssl.plain.sasl.jaas.config": login,
        "ssl.keystore.type": "PEM",
        "ssl.keystore.location": str(tmp_path / "both.pem"),
    }

    async def round_trip(password, trusts=True):
        trust = f"tls_ca_file = '{certificate}'\n" if trusts else ""
        config.write_text(f'tls = true\n{trust}sasl_mechanism = "PLAIN"\nsasl_username = "market"\n')
        monkeypatch.setenv("GRIDTALLY_KAFKA_SASL_PASSWORD", password)
        log = KafkaLog(read_settings(secure, "secure", config))
        await log.create([Topic("a", 1)])
        async with log.writer("one") as writer:
            await writer.commit({Stream("a"): [Entry(b"hello")]})
        return [record.value async for records in read_span(log, Stream("a"), 0) for record in records]

    with real_broker(tmp_path / "kafka", port=int(plain.split(":")[1]), overrides=overrides):
        assert asyncio.run(round_trip("sesame")) == [b"hello"]
        with pytest.raises(Unavailable, match=r"(?i)password"):
            asyncio.run(round_trip("wrong"))
        with pytest.raises(Unavailable, match=r"(?i)certificate"):
            asyncio.run(round_trip("sesame", trusts=False))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("tsl = true", "tsl"),
        ('sasl_password = "sesame"', "all of"),
        ('tls_ca_file = "ca.pem"', "tls is not true"),
    ],
)
def test_a_half_made_setting_is_refused_without_showing_the_password(tmp_path, text, said):
    (tmp_path / "kafka.toml").write_text(text)
    with pytest.raises(InputError, match=said) as raised:
        read_settings("127.0.0.1:9092", "m", tmp_path / "kafka.toml")
    assert "sesame" not in str(raised.value)
