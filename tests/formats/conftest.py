import pytest

from pathing import LevelError, load_level


@pytest.fixture
def load(tmp_path):
    """Saves text or bytes as a file and loads it."""

    def save_and_load(content, name="town.tmx", **options):
        file = tmp_path / name
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_level(file, **options)

    return save_and_load


@pytest.fixture
def refusal(load):
    """The message with which a file is refused. It must be one line that names the file."""

    def message(content, name="town.tmx", **options):
        with pytest.raises(LevelError) as caught:
            load(content, name, **options)
        assert name in str(caught.value)
        assert str(caught.value).isprintable()
        return str(caught.value)

    return message


@pytest.fixture
def game(tmp_path):
    """Saves a project file and maps, named without their .tmx, and returns their folder."""

    def save(project=None, **maps):
        files = {f"{name}.tmx": text for name, text in maps.items()}
        for name, text in (files if project is None else files | {"pathing.toml": project}).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path

    return save
