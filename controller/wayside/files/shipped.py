"""Finds the ladders, maps, layouts and scenarios that ship with wayside."""

from pathlib import Path


def shipped_root() -> Path:
    """The folder that holds ladder/, io_maps/ and sim_plant/, in a checkout or an installed wheel."""
    packages = Path(__file__).resolve().parents[2]
    in_checkout = packages.name == "controller" and (packages.parent / "ladder").is_dir()
    return packages.parent if in_checkout else packages / "wayside_shipped"
