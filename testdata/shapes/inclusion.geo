SetFactory("OpenCASCADE");
Box(1)={-1,-1,-1,2,2,2};
Sphere(2)={0,0,0,.5};
BooleanFragments{Volume{1,2};
Delete;
}{}Physical Volume("in",1)={2};
Physical Volume("out",2)={3};
Mesh.MeshSizeMax = 0.5;
