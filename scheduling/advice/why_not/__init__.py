"""Why a soldier's wish was not granted."""
