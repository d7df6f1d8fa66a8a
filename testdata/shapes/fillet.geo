SetFactory("OpenCASCADE");
Rectangle(1)={0,0,0,2,1,0.2};
Physical Surface("in",1)={Surface{:}};
Mesh.MeshSizeMax = 0.3;
