"""Runs one test module under pvpython: run.py MODULE [unittest options].

In CI, a skipped case is a failure. Elsewhere it makes this exit with 77, unless WALLFLOW_SKIPPED
names a file in which to list such cases.
"""
import os
import sys
import unittest

sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))

runner = unittest.TextTestRunner(stream=sys.__stderr__, verbosity=2)
result = unittest.main(module=sys.argv[1], argv=sys.argv[1:], exit=False, testRunner=runner).result
found_none = not result.testsRun and not result.skipped
if not result.wasSuccessful() or found_none or (result.skipped and os.environ.get("CI")):
    sys.exit(1)
listing = os.environ.get("WALLFLOW_SKIPPED")
if listing:
    with open(listing, "a") as stream:
        stream.writelines(f"  {reason}: {case.id()}\n" for case, reason in result.skipped)
sys.exit(77 if result.skipped and (not listing or len(result.skipped) >= result.testsRun) else 0)
