"""Where the stand-alone program starts."""

import multiprocessing
import sys

if __name__ == "__main__":
    # A frozen program is also its own worker process.
    multiprocessing.freeze_support()
    from copestone.app.main import main

    sys.exit(main())
