from groundswell.cli.output import tell


def warm_up() -> None:
    """Compile every kernel now, for an image or a cluster, so that no later command waits.

    It takes some minutes. NUMBA_CACHE_DIR chooses where the code is kept.
    """
    from rich.console import Console
    from rich.progress import track

    from groundswell.api.warming import cache_folder, compilations

    folder = cache_folder()
    console = Console(stderr=True)
    for job in track(compilations(), "Compiling", console=console, disable=not console.is_terminal):
        job()
    tell(f"Every kernel is compiled, in {folder}")
