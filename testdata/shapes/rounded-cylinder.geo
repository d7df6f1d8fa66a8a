SetFactory("OpenCASCADE");
Cylinder(1)={0,0,0,0,0,1,.6};
Fillet{1}{1}{.1}Physical Volume("in",1)={Volume{:}};
Mesh.MeshSizeMax = 0.3;
