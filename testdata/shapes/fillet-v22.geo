SetFactory("OpenCASCADE");
Rectangle(1)={0,0,0,2,1,0.2};
Physical Surface("in",1)={Surface{:}};
Physical Curve("wall",7)={Curve{:}};
Mesh.MeshSizeMax = 0.3;
Mesh.MshFileVersion = 2.2;
