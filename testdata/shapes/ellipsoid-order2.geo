SetFactory("OpenCASCADE");
Sphere(1)={0,0,0,1};
Dilate{{0,0,0},{1,.7,.5}}{Volume{1};
}Physical Volume("in",1)={Volume{:}};
Mesh.MeshSizeMax = 0.35;
Mesh.ElementOrder = 2;
