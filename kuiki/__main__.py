import sys

from kuiki.config.cli import main

sys.argv[0] = "kuiki"
main()
