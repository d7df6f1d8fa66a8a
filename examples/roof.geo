// A roof panel in section, in metres: an aluminium profile bridges the insulation.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0.0415, 0, 0.5, 0.006};
Rectangle(2) = {0, 0.0365, 0, 0.015, 0.005};
Rectangle(3) = {0, 0, 0, 0.5, 0.0015};
Rectangle(4) = {0, 0, 0, 0.0015, 0.0365};
Rectangle(5) = {0, 0.035, 0, 0.015, 0.0015};
Rectangle(6) = {0, 0, 0, 0.5, 0.0415};
BooleanUnion(7) = {Surface{3}; Delete;}{Surface{4, 5}; Delete;};
BooleanDifference(8) = {Surface{6}; Delete;}{Surface{2, 7};};
BooleanFragments{Surface{1, 2, 7, 8}; Delete;}{}  // neighbours must share their edges

Physical Surface("concrete") = {1};
Physical Surface("wood") = {2};
Physical Surface("aluminium") = {7};
Physical Surface("insulation") = {8};
Physical Curve("inside") = Curve In BoundingBox{-1, -1e-4, -1, 1, 1e-4, 1};
Physical Curve("outside") = Curve In BoundingBox{-1, 0.0474, -1, 1, 0.0476, 1};
Mesh.CharacteristicLengthMax = 0.02;
