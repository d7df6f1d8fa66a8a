SetFactory("OpenCASCADE");
Disk(1) = {0.5, 0.5, 0, 0.5, 0.35};
Physical Surface("in") = {1};
Mesh.MeshSizeMax = 0.12;
