import asyncio
import os
import stat

from wayside.runtime.state_folder import control_address
from wayside.services.panel.simulation import answer_panel, ask_plant
from wayside.services.unix_server import start_unix_server


async def echo(reader, writer):
    writer.write(await reader.readline())
    writer.close()


async def test_it_replaces_a_dead_socket_in_a_deep_folder_and_only_its_user_may_call(tmp_path):
    (folder := tmp_path / ("deep" * 40)).mkdir()
    os.mknod(folder / "a.sock", stat.S_IFSOCK | 0o777)
    async with await start_unix_server(folder / "a.sock", echo, 100):
        assert stat.S_IMODE((folder / "a.sock").stat().st_mode) == 0o600
        with control_address(folder, "a.sock") as address:
            reader, writer = await asyncio.open_unix_connection(address)
        writer.write(b"hello\n")
        assert await reader.read() == b"hello\n"
        writer.close()


async def test_closing_logs_nothing_though_the_descriptor_in_its_address_is_reused(tmp_path, caplog):
    server = await answer_panel(tmp_path / "a.sock", lambda question, _: question)
    assert await ask_plant(tmp_path / "a.sock", "view") == "view"
    others = [os.open(os.devnull, os.O_RDONLY) for _ in range(20)]
    server.close()
    for descriptor in others:
        os.close(descriptor)
    assert caplog.messages == []
