// A 12 mm chip on the base of a copper heat sink, in metres. Its core is a 4 mm square, off the centre.
SetFactory("OpenCASCADE");
Box(1) = {-0.02, -0.02, -0.005, 0.04, 0.04, 0.005};
Box(2) = {-0.006, -0.006, 0, 0.012, 0.012, 0.001};
Box(3) = {0, 0, 0, 0.004, 0.004, 0.001};
BooleanFragments{Volume{1:3}; Delete;}{}
e = 1e-6;
die() = Volume In BoundingBox{-0.006 - e, -0.006 - e, -e, 0.006 + e, 0.006 + e, 0.001 + e};
Physical Volume("core") = Volume In BoundingBox{-e, -e, -e, 0.004 + e, 0.004 + e, 0.001 + e};
Physical Volume("die") = die();
Physical Volume("sink") = {1};
Physical Surface("fins") = Surface In BoundingBox{-1, -1, -1, 1, 1, -0.005 + e};
MeshSize{PointsOf{Volume{1};}} = 0.01;
MeshSize{PointsOf{Volume{die()};}} = 0.002;
