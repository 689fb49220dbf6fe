"""A Redis of our own on loopback, with a certificate that we made."""

import socket
import subprocess

import pytest
from kombu.exceptions import OperationalError

from services.jobs.shared import SharedQueue
from services.server import shared_redis
from tests.harness import free_port, running, until
from tests.programs import needed


@pytest.fixture(scope="module")
def tls(tmp_path_factory):
    """The port, and the certificate, which is for the name localhost."""
    openssl = needed("openssl", "Install OpenSSL, as with `apt install openssl`.")
    redis = needed("redis-server", "Install Redis, as with `apt install redis-server`.")
    folder, port = tmp_path_factory.mktemp("tls"), free_port()
    key, certificate = str(folder / "key.pem"), str(folder / "certificate.pem")
    making = "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost"
    making += " -addext subjectAltName=DNS:localhost"
    subprocess.run([openssl, *making.split(), "-keyout", key, "-out", certificate], check=True)

    def listens():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    options = f"--bind 127.0.0.1 --port 0 --tls-port {port} --tls-auth-clients no".split()
    files = ["--tls-key-file", key, "--tls-cert-file", certificate, "--save", ""]
    with running(redis, *options, *files):
        until(listens)
        yield port, certificate


def connect_celery(url):
    with SharedQueue(url)._celery.connection() as connection:
        connection.ensure_connection(max_retries=0)


@pytest.mark.parametrize(
    "address", ["localhost:{}/0", "127.0.0.1:{}/0?ssl_ca_certs={}"], ids=["unknown", "misnamed"]
)
def test_celery_refuses_a_certificate_that_it_cannot_trust(tls, address):
    with pytest.raises(OperationalError, match="CERTIFICATE_VERIFY_FAILED"):
        connect_celery("rediss://" + address.format(*tls))


@pytest.mark.parametrize("option", ["ssl_ca_certs={1}", "ssl_cert_reqs=none"])
def test_both_clients_accept_what_the_address_says_to_trust(tls, option):
    url = f"rediss://localhost:{{0}}/0?{option}".format(*tls)
    connect_celery(url)
    assert shared_redis.client(url).ping()
