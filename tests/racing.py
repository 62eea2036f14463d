from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.core.exceptions import ValidationError
from django.db import connection


def race(*actions):
    """Run the actions at once, each on its own connection. Returns how many were not refused."""
    start = Barrier(len(actions))

    def attempt(action):
        try:
            connection.ensure_connection()
            start.wait()
            action()
        except ValidationError:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(actions)) as pool:
        return sum(pool.map(attempt, actions))
