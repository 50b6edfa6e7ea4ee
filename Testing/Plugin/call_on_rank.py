"""The other end of support.on_ranks."""
import os
import pathlib
import pickle
import sys

from paraview import servermanager

sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))

function, arguments = pickle.loads(pathlib.Path(sys.argv[1]).read_bytes())
rank = servermanager.vtkProcessModule.GetProcessModule().GetPartitionId()
pathlib.Path(f"{sys.argv[1]}.{rank}").write_bytes(pickle.dumps(function(*arguments)))
