SetFactory("OpenCASCADE");
Cylinder(1)={0,0,0,0,0,1,.5};
Sphere(2)={0,0,1,.5,0,Pi/2};
BooleanUnion(3)={Volume{1}; Delete;}{Volume{2}; Delete;};
Physical Volume("in",1)={Volume{:}};
Mesh.MeshSizeMax = 0.3;
