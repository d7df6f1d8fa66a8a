SetFactory("OpenCASCADE");
Disk(1)={500000,5400000,0,200};
Disk(2)={500000,5400000,0,.15};
BooleanDifference(3)={Surface{1}; Delete;}{Surface{2}; Delete;};
Physical Surface("in",1)={Surface{:}};
Mesh.MeshSizeMax = 50;
