"""A real nginx on loopback that runs the shipped example, with a certificate made for the occasion."""

import socket
import ssl
import subprocess
from pathlib import Path

from harness.machine import free_port, need, wait_until

EXAMPLE = Path(__file__).resolve().parents[2] / "deploy/nginx/warrantywatch.conf"

_MAIN = """daemon off; master_process off; pid nginx.pid; error_log error.log;
events {}
http {
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    include site.conf;
}
"""
_CERTIFICATE = (
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=127.0.0.1 "
    "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out fullchain.pem"
)


class Nginx:
    """Only the example's addresses and folders are replaced. `url` is the service's public address."""

    def __init__(self, folder, *service_ports):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self._program = need("nginx", "/usr/sbin/nginx")
        self._port = free_port()
        self.origin = f"https://127.0.0.1:{self._port}"
        self.url = f"{self.origin}/warranty"
        site = EXAMPLE.read_text()
        for shipped, own in {
            "listen 443": f"listen 127.0.0.1:{self._port}",
            "server 127.0.0.1:8000;": " ".join(f"server 127.0.0.1:{port};" for port in service_ports),
            "/etc/ssl/warrantywatch/": f"{self.folder}/",
            "/var/log/nginx/": f"{self.folder}/",
        }.items():
            assert shipped in site, shipped
            site = site.replace(shipped, own)
        (self.folder / "site.conf").write_text(site)
        (self.folder / "nginx.conf").write_text(_MAIN)
        command = [need("openssl"), *_CERTIFICATE.split()]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)
        self.trust = ssl.create_default_context(cafile=self.folder / "fullchain.pem")

    def log(self):
        return (self.folder / "warrantywatch.log").read_text()

    def _listens(self):
        assert self._process.poll() is None, (self.folder / "error.log").read_text()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self._port)) == 0

    def __enter__(self):
        command = [self._program, "-p", self.folder, "-c", "nginx.conf", "-e", "error.log"]
        self._process = subprocess.Popen(command)
        try:
            wait_until(self._listens, what="nginx to start")
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self._process.kill()
        self._process.wait()
