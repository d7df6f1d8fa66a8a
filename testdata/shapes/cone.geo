SetFactory("OpenCASCADE");
Cone(1)={0,0,0,0,0,1,.6,.2};
Physical Volume("in",1)={Volume{:}};
Mesh.MeshSizeMax = 0.3;
