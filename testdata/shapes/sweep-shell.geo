SetFactory("OpenCASCADE");
Sphere(1) = {0.5, 0.5, 0.5, 0.5};
Sphere(2) = {0.5, 0.5, 0.5, 0.15};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Physical Volume("in") = {3};
Mesh.MeshSizeMax = 0.17;
