"""A certificate authority that lasts for one test."""

import subprocess

NEW_KEY = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes"]


class Authority:
    """`certificate` is the file that those who trust it need."""

    def __init__(self, folder):
        folder.mkdir(parents=True, exist_ok=True)
        self._folder = folder
        self.certificate, self._key = self._make("authority")

    def issue(self, name, valid_for="IP:127.0.0.1"):
        """Give (certificate file, key file). `valid_for` is a subjectAltName, as `DNS:host`."""
        signer = ["-CA", self.certificate, "-CAkey", self._key]
        leaf = ["-addext", "basicConstraints=CA:FALSE", "-addext", f"subjectAltName={valid_for}"]
        return self._make(name, *signer, *leaf)

    def _make(self, name, *options):
        certificate, key = (str(self._folder / f"{name}.{suffix}") for suffix in ("crt", "key"))
        command = ["openssl", "req", "-x509", "-days", "2", "-subj", f"/CN={name}", *NEW_KEY]
        command += ["-out", certificate, "-keyout", key, *options]
        subprocess.run(command, check=True, capture_output=True)
        return certificate, key
