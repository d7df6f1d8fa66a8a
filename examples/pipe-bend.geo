// A quarter bend of a steel pipe in a jacket of mineral wool, in metres.
SetFactory("OpenCASCADE");
Torus(1) = {0, 0, 0, 0.3, 0.10, Pi/2}; // the jacket
Torus(2) = {0, 0, 0, 0.3, 0.05, Pi/2}; // the pipe
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Physical Volume("wool") = {3};
Physical Surface("pipe") = Surface In BoundingBox{-1, -1, -0.06, 1, 1, 0.06};
ends() = Surface In BoundingBox{-0.01, -1, -1, 0.01, 1, 1};
ends() += Surface In BoundingBox{-1, -0.01, -1, 1, 0.01, 1};
Physical Surface("ends") = {ends()};
Mesh.MeshSizeMax = 0.04;
