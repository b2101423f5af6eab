import gc

# As the `tianjian` command does.
gc.set_threshold(50_000)

pytest_plugins = ["tests.support.postgres", "tests.support.server", "tests.support.browser"]
