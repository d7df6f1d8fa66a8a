// An island with a flooded pit, seen from above. Metres.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 500};
Disk(2) = {200, 0, 0, 40};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};

pit() = Curve In BoundingBox{159, -41, -1, 241, 41, 1};
shore() = Abs(Boundary{Surface{3};});
shore() -= pit();
Physical Surface("sand") = {3};
Physical Curve("pit") = pit();
Physical Curve("shore") = shore();
Mesh.CharacteristicLengthMax = 100;
Mesh.MinimumCirclePoints = 16;
