"""A private root booted under QEMU, for a real systemd and a real serial driver.

It has no network card. ttyS0 is its console, ttyS1 a cable to a simulator, and ttyS2 a root shell.
"""

import os
import re
import select
import shlex
import subprocess
import time

PATIENCE_S = 180

SHELL_UNIT = """
[Unit]
After=multi-user.target
[Service]
ExecStart=/bin/sh -c 'stty raw -echo; echo "<exit 0>"; cat | sh'
StandardInput=tty
TTYPath=/dev/ttyS2
Environment=SYSTEMD_PAGER= SYSTEMD_COLORS=0 DEBIAN_FRONTEND=noninteractive
"""

# Only the kernel's own file is wanted: this flavour finds an NVMe disk without any module.
FETCH_KERNEL = """
cd /tmp
apt-get download $(apt-cache depends linux-image-cloud-amd64 | sed -n 's/ *Depends: //p')
dpkg-deb --fsys-tarfile linux-image-*.deb | tar -xO --wildcards './boot/vmlinuz-*' >/vmlinuz
rm linux-image-*.deb
"""


class VirtualMachine:
    def __init__(self, root, folder, serial_peer):
        """Boot a copy of `root`, which must have systemd, with ttyS1 wired to that HOST:PORT."""
        root.run(FETCH_KERNEL)
        root.run("rm /usr/sbin/policy-rc.d; echo 127.0.0.1 localhost >/etc/hosts")
        (root / "etc/systemd/system/test-shell.service").write_text(SHELL_UNIT)
        disk = folder / "disk.img"
        subprocess.run(["/sbin/mkfs.ext4", "-q", "-d", root.folder, disk, "1G"], check=True)

        boot = "root=/dev/nvme0n1 rw console=ttyS0 panic=-1 init=/lib/systemd/systemd"
        boot += " systemd.wants=test-shell.service systemd.mask=serial-getty@ttyS0.service"
        self.console = folder / "console.log"
        self.process = subprocess.Popen(
            shlex.split(
                "qemu-system-x86_64 -accel tcg -m 512 -nodefaults -display none -no-reboot"
                f" -kernel '{root / 'vmlinuz'}' -append '{boot}'"
                f" -drive 'file={disk},format=raw,if=none,id=disk,cache=unsafe'"
                " -device nvme,drive=disk,serial=1"
                f" -serial 'file:{self.console}' -serial tcp:{serial_peer},nodelay=on"
                " -serial stdio"
            ),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
        )

    def await_prompt(self):
        """Give the exit status and the output of what the shell was last asked."""
        deadline = time.monotonic() + PATIENCE_S
        received = b""
        while not (end := re.search(rb"<exit (\d+)>\n", received)):
            left = max(deadline - time.monotonic(), 0)
            ready = select.select([self.process.stdout], [], [], left)[0]
            more = ready and os.read(self.process.stdout.fileno(), 4096)
            assert more, f"no prompt after {received}\n{self.console.read_text(errors='replace')}"
            received += more
        return int(end[1]), received[: end.start()].decode().strip()

    def attempt(self, script):
        line = f"sh -ec {shlex.quote(script)} </dev/null >/run/said 2>&1; set -- $?; cat /run/said"
        self.process.stdin.write(f'{line}; echo "<exit $1>"\n'.encode())
        return self.await_prompt()

    def run(self, script):
        status, output = self.attempt(script)
        assert status == 0, f"{script}\n{output}\n{self.attempt('journalctl -n 40')[1]}"
        return output

    def wait_until(self, condition):
        self.run(f"timeout 90 sh -c {shlex.quote(f'until {condition}; do sleep 1; done')}")

    def stop(self):
        self.process.kill()
        self.process.communicate()
