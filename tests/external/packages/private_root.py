"""A new Debian system in a folder, where tests install things without changing the machine.

As a program, it makes the folder that tests work on copies of.
"""

import shutil
import subprocess
import sys
from pathlib import Path

ENVIRONMENT = {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "DEBIAN_FRONTEND": "noninteractive"}


def bootstrap(folder):
    """Fill the folder with the least Debian 12 that has apt."""
    settings = subprocess.check_output(["apt-config", "dump", "Acquire"], text=True).splitlines()
    inherited = [f"--aptopt={line}" for line in settings if "Check-" in line or "Proxy" in line]
    # As in Debian's container images, dpkg does not wait for the disk.
    options = ["--quiet", "--variant=apt", "--dpkgopt=force-unsafe-io", "--skip=cleanup/apt/lists"]
    options += ['--aptopt=Acquire::Languages "none"', *inherited]
    subprocess.run(["mmdebstrap", *options, "bookworm", folder], check=True)

    # As there too, installing a service does not start it.
    policy = folder / "usr/sbin/policy-rc.d"
    policy.write_text("#!/bin/sh\nexit 101\n")
    policy.chmod(0o755)


class PrivateRoot:
    """It shares the machine's network, so it can reach a broker or a simulator on loopback."""

    def __init__(self, folder, copy_of=None):
        self.folder = Path(folder)
        if copy_of:
            subprocess.run(["cp", "--archive", copy_of, folder], check=True)
        else:
            self.folder.mkdir()

    def __truediv__(self, path):
        return self.folder / str(path).lstrip("/")

    def attempt(self, script):
        """Run shell commands as root. Whatever they leave running ends with them."""
        isolate = ["unshare", "--pid", "--kill-child", "--mount-proc", f"--root={self.folder}"]
        return subprocess.run(
            [*isolate, "sh", "-ec", script],
            env=ENVIRONMENT,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=900,
        )

    def run(self, script):
        done = self.attempt(script)
        assert done.returncode == 0, f"{script}\n{done.stdout}"
        return done.stdout.strip()

    def install(self, *packages):
        options = "--yes --quiet --no-install-recommends"
        return self.run(f"apt-get update && apt-get install {options} {' '.join(packages)}")

    def receive(self, file):
        """Copy a file in, and give its path there."""
        shutil.copy(file, self / "root")
        return f"/root/{file.name}"

    def command(self, user, *words):
        """The words that start a lasting program in here."""
        return ["/usr/sbin/chroot", f"--userspec={user}", self.folder, *words]

    def remove(self):
        shutil.rmtree(self.folder)


if __name__ == "__main__":
    bootstrap(Path(sys.argv[1]))
