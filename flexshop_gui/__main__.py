import sys

from flexshop_gui.cli import main

sys.exit(main())
