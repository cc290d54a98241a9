"""Names the extensions, and lays out the two packages. See also build_backend/."""

from setuptools import find_packages, setup

from build_backend.extensions import BuildKernels, kernel_extensions

setup(
    ext_modules=kernel_extensions(),
    cmdclass={"build_ext": BuildKernels},
    packages=[
        *find_packages(include=["pathing", "pathing.*"]),
        "pathing_game",
        *(f"pathing_game.{name}" for name in find_packages("game")),
        "pathing_game.levels",
    ],
    package_dir={"pathing_game": "game", "pathing_game.levels": "levels"},
    include_package_data=False,
    package_data={"": ["**/*"]},
    exclude_package_data={"": ["*.pyc", "*.so", "*.pyd", "*.tiled-session"]},
)
