import sys

from copestone.app.main import main

sys.exit(main())
