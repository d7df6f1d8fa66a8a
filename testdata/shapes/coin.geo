SetFactory("OpenCASCADE");
Cylinder(1)={0,0,0,.02,.03,.06,1};
Physical Volume("in",1)={Volume{:}};
Mesh.MeshSizeMax = 0.4;
