SetFactory("OpenCASCADE");
Disk(1) = {0.5, 0.5, 0, 0.5};
Disk(2) = {0.5, 0.5, 0, 0.1};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Physical Surface("in") = {3};
Mesh.MeshSizeMax = 0.12;
