"""Runs one test module under pvpython: run.py MODULE [unittest options].

Exits with 77 if a case was skipped, which in CI counts as a failure.
"""
import os
import sys
import unittest

sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))

runner = unittest.TextTestRunner(stream=sys.__stderr__, verbosity=2)
result = unittest.main(module=sys.argv[1], argv=sys.argv[1:], exit=False, testRunner=runner).result
if not result.wasSuccessful() or not result.testsRun or (result.skipped and os.environ.get("CI")):
    sys.exit(1)
sys.exit(77 if result.skipped else 0)
