SetFactory("OpenCASCADE");
Torus(1)={0,0,0,1,.3};
Physical Volume("in",1)={Volume{:}};
Physical Surface("wall",7)={Surface{:}};
Mesh.MeshSizeMax = 0.3;
Mesh.MshFileVersion = 2.2;
