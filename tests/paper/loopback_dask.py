"""One process of a Dask test: a scheduler, a worker or the command, held to 127.0.0.1."""

import asyncio
import os
import sys
import threading

HOST = "127.0.0.1"
PLACE = {"host": HOST, "port": 0, "dashboard": False, "dashboard_address": f"{HOST}:0"}


def stay_on_loopback(event, arguments):
    addressed = event in ("socket.bind", "socket.connect", "socket.sendto")
    if addressed and isinstance(arguments[1], tuple) and arguments[1][0] not in (HOST, "::1"):
        raise SystemExit(f"{event} would leave loopback: {arguments[1]}")


def get_stuck(*arguments, **keywords):
    print("stuck", flush=True)
    threading.Event().wait()


async def serve(server):
    async with server:
        print(server.address, flush=True)
        await server.finished()


async def start(role, *arguments):
    from distributed import Scheduler, Worker

    if role == "stuck-worker":  # so that it is certain to be killed in the middle of a batch
        from ejcore.paper._audits import _rows

        _rows.repair = get_stuck
    if role == "doomed-scheduler":  # it dies when it is first asked for a result
        Scheduler.gather = lambda *arguments, **keywords: os._exit(9)
    if role.endswith("scheduler"):
        await serve(Scheduler(**PLACE))
    else:
        await serve(Worker(*arguments, nthreads=1, **PLACE))


if __name__ == "__main__":
    sys.addaudithook(stay_on_loopback)
    if sys.argv[1] == "audit":
        from ejcore.cli import main

        sys.exit(main())
    asyncio.run(start(*sys.argv[1:]))
