import sys

from resurs_app.cli import main

sys.exit(main())
