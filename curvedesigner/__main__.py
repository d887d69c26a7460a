"""`python -m curvedesigner`."""

import sys

from curvedesigner.cli.main import main

sys.exit(main())
