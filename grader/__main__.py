import gc

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def run() -> None:
    """We make hardly any cycles, so the collector's usual pace wastes up to a third of the time."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        from grader.cli import main

        main(prog_name="grader")
    except KeyboardInterrupt:  # before a command has begun
        raise SystemExit(130) from None
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
