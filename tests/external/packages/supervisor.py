"""A mock of Home Assistant's Supervisor on loopback, with the one request that the app makes."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

TOKEN = "token-for-this-test"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        if self.headers["Authorization"] != f"Bearer {TOKEN}":
            self.send_error(401)
        elif self.path != "/services/mqtt":
            self.send_error(404)
        elif self.server.is_starting:
            self.send_error(502)
        elif not self.server.mqtt:
            self.send_error(400, "Service not enabled")
        else:
            self.send_response(200)
            self.end_headers()
            self.wfile.write(json.dumps({"result": "ok", "data": self.server.mqtt}).encode())


class Supervisor(HTTPServer):
    """`mqtt` is what the Mosquitto app has told it, or None unless that app is running."""

    is_starting = False

    def __init__(self, broker_port, username, password):
        super().__init__(("127.0.0.1", 0), Handler)
        self.mqtt = {
            "addon": "core_mosquitto",
            "host": "127.0.0.1",
            "port": broker_port,
            "ssl": False,
            "protocol": "3.1.1",
            "username": username,
            "password": password,
        }
        self.environment = {
            "SUPERVISOR_API": f"http://127.0.0.1:{self.server_port}",
            "SUPERVISOR_TOKEN": TOKEN,
            "PATH": "/usr/bin:/bin",
        }
        threading.Thread(target=self.serve_forever, args=[0.02]).start()

    def close(self):
        self.shutdown()
        self.server_close()
