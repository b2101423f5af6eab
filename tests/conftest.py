import gc

from tianjian.api.cli import GC_THRESHOLD

gc.set_threshold(GC_THRESHOLD)

pytest_plugins = ["tests.support.postgres", "tests.support.server", "tests.support.browser"]
