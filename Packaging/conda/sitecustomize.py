"""Lets conda-forge's ParaView 5.11.0 draw symbols. run.sh copies this into its private environment.

That ParaView asks Matplotlib's MathTextParser for the output "bitmap", which Matplotlib 3.6 lacks.
The output "agg" holds the same image. Matplotlib is slow to load, so this waits for its import.
"""
import importlib.abc
import importlib.machinery
import sys
import types
from typing import Any, Optional


def add_bitmap_output(mathtext: Any) -> None:
    original = mathtext.MathTextParser

    class BitmapParser:

        def __init__(self) -> None:
            self.parser = original("agg")

        def parse(self, *arguments: Any) -> tuple[Any, float]:
            parsed = self.parser.parse(*arguments)
            return parsed.image, parsed.depth

    def parser_for(output: str) -> Any:
        return BitmapParser() if output == "bitmap" else original(output)

    mathtext.MathTextParser = parser_for


class MathTextLoader(importlib.machinery.SourceFileLoader):

    def exec_module(self, module: types.ModuleType) -> None:
        super().exec_module(module)
        add_bitmap_output(module)


class MathTextFinder(importlib.abc.MetaPathFinder):

    def find_spec(self, name: str, path: Any,
                  target: Any = None) -> Optional[importlib.machinery.ModuleSpec]:
        if name != "matplotlib.mathtext":
            return None
        spec = importlib.machinery.PathFinder.find_spec(name, path)
        if spec and spec.origin:
            spec.loader = MathTextLoader(name, spec.origin)
        return spec


sys.meta_path.insert(0, MathTextFinder())
