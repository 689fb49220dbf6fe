"""Work for the tests' background jobs. It stands apart, so that a job's process starts quickly."""

import os
import time


def for_ever(progress):
    while True:
        progress(0.5, str(os.getpid()))
        time.sleep(0.1)


def quoting_a_secret(secret, progress):
    return {}[secret]


def doubled(number, progress):
    return 2 * number
