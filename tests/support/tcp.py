"""TCP far ends that misbehave, on loopback."""

import select
import socket
import threading
import time
from contextlib import suppress


class TcpPeer:
    """Calls `serve(connection)` on a thread for each client."""

    def __init__(self, serve):
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.link = f"socket://127.0.0.1:{self._listener.getsockname()[1]}"
        self.clients = []
        self._serve = serve
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while True:
                self.clients.append(self._listener.accept()[0])
                threading.Thread(target=self._run, args=(self.clients[-1],), daemon=True).start()

    def _run(self, client):
        with suppress(OSError, ValueError), client:
            self._serve(client)

    def close(self):
        for each in (self._listener, *self.clients):
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
        self._listener.close()


def silent(client):
    while client.recv(4096):
        pass


def echoing(client):
    while data := client.recv(4096):
        client.sendall(data)


def babbling(client):
    while True:
        client.sendall(bytes(range(0x80, 0x100, 7)))
        time.sleep(0.02)


class Relay(TcpPeer):
    """Passes bytes to and from a simulator, `delay` seconds late, until `freeze` leaves the client half-dead."""

    def __init__(self, link, delay=0.0):
        self._port, self._delay = int(link.rpartition(":")[2]), delay
        self._frozen = []
        super().__init__(self._pass_on)

    def freeze(self):
        self._frozen = list(self.clients)

    def _pass_on(self, client):
        on_the_way = []
        with socket.create_connection(("127.0.0.1", self._port)) as device:
            while client not in self._frozen:
                for source in select.select([client, device], [], [], 0.005)[0]:
                    if not (data := source.recv(4096)):
                        return
                    on_the_way.append((time.monotonic() + self._delay, device if source is client else client, data))
                while on_the_way and on_the_way[0][0] <= time.monotonic() and client not in self._frozen:
                    _, target, data = on_the_way.pop(0)
                    target.sendall(data)
        silent(client)
