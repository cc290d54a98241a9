import pyglet
import pytest


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """Keeps every test away from the records of whoever runs it."""
    folder = tmp_path / "data"
    monkeypatch.setattr(pyglet.resource, "get_data_path", lambda name: str(folder / name))
    return folder
