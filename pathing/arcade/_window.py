"""Open an Arcade window, or learn in one line why this machine cannot."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import arcade

# Matched by name: pyglet defines these in modules that load only where they can work.
_NO_DISPLAY = {"NoSuchDisplayException"}
_NO_OPENGL = {
    "ConfigException",
    "ContextException",
    "GLException",
    "GLXInfoException",
    "MissingFunctionException",
    "NoOpenGLException",
    "NoSuchConfigException",
}


class WindowError(RuntimeError):
    """There is no display, or no OpenGL 3.3. The message is one line that says which."""


def open_window(width: int, height: int, title: str, **options: Any) -> "arcade.Window":
    """Return `arcade.Window(width, height, title, **options)`, or raise `WindowError`.

    Call it before importing anything that imports Arcade, since that import is itself what
    fails where the OpenGL library is missing.
    """
    try:
        import arcade

        return arcade.Window(width, height, title, **options)
    except Exception as error:
        kinds = {kind.__name__ for kind in type(error).__mro__}
        missing = str(error) if isinstance(error, ImportError) else ""
        if kinds & _NO_DISPLAY or "X11" in missing:
            raise WindowError("cannot open a window: there is no display") from error
        if kinds & _NO_OPENGL or "GL" in missing:
            raise WindowError("cannot open a window: OpenGL 3.3 is not available") from error
        raise
