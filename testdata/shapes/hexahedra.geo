SetFactory("OpenCASCADE");
Disk(1)={0,0,0,1};
Recombine Surface{1};
Extrude{0,0,1}{Surface{1};
Layers{3};
Recombine;
}Physical Volume("in",1)={Volume{:}};
Mesh.MeshSizeMax = 0.4;
