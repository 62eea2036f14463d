from importlib import metadata


def version() -> str:
    try:
        return metadata.version("escala")
    except metadata.PackageNotFoundError:  # A checkout that was never installed.
        return ""
