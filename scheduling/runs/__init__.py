"""The table of background jobs: queuing, claiming, finishing and recovering a run."""
