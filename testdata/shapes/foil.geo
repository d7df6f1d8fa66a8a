SetFactory("OpenCASCADE");
Disk(1)={0,0,0,1.002};
Disk(2)={0,0,0,1};
BooleanDifference(3)={Surface{1}; Delete;}{Surface{2}; Delete;};
Transfinite Curve{:}=17;
Physical Surface("in",1)={Surface{:}};
Mesh.MeshSizeMax = 1;
