"""Reads a .vtu file with VTK, and prints what it found as JSON."""

import json
import sys

from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

reader = vtkXMLUnstructuredGridReader()
reader.SetFileName(sys.argv[1])
reader.Update()
grid = reader.GetOutput()
points = [grid.GetPoint(i) for i in range(grid.GetNumberOfPoints())]


def tuples(array):
    return [array.GetTuple(i) for i in range(array.GetNumberOfTuples())]


def signed_area(cell):
    corners = [points[cell.GetPointId(k)] for k in range(4)]
    return sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(corners, corners[1:] + corners[:1])) / 2


data = grid.GetPointData()
found = {
    "points": points,
    "fields": {data.GetArrayName(k): tuples(data.GetArray(k)) for k in range(data.GetNumberOfArrays())},
    "patches": sorted({number for (number,) in tuples(grid.GetCellData().GetArray("patch"))}),
    "area": sum(signed_area(grid.GetCell(i)) for i in range(grid.GetNumberOfCells())),
}
print(json.dumps(found))
