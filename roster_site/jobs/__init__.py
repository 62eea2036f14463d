"""Where jobs run: in processes of the server's own, or in a Celery worker with its clock."""
