import pytest

pytest.register_assert_rewrite(
    "tests.core.oracle", "tests.core.playthrough", "tests.core.questions"
)
