// A heat sink with four fins on a 12 mm chip. It is drawn in mm, and saved in m.
// gmsh -3 heat-sink.geo
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 40, 30, 4};
For fin In {0:3}
  Box(2 + fin) = {12.5 * fin, 0, 4, 2.5, 30, 18};
EndFor
BooleanUnion(10) = {Volume{1}; Delete;}{Volume{2:5}; Delete;};
Box(11) = {14, 9, -2, 12, 12, 2};
BooleanFragments{Volume{10, 11}; Delete;}{}

Physical Volume("aluminium") = {10};
Physical Volume("chip") = {11};
Physical Surface("underside") = Surface In BoundingBox{-1, -1, -3, 41, 31, 0.1};
Mesh.CharacteristicLengthMin = 5;
Mesh.CharacteristicLengthMax = 5;
Mesh.ScalingFactor = 0.001;
